import { randomBytes } from 'node:crypto';
import { InputError } from '@/lib/input-error';
import { plural } from '@/lib/units';
import type { Network } from '@/server/engine';
import { mapFor, OBSTACLE_WORDS, samplePacket, WAY_WORDS, type UserPlane } from '@/server/flows';
import { audit } from '../audit';
import { explain, type ExplainedResult } from '../commands';
import type { Context } from '../context';
import { ConflictError } from '../errors';
import type { FlowAction, FlowStart } from '../schemas/flows';
import { requireSession } from './session';

/** One command by an operator's hand. A policy that is refused is an answer; a command that misses is an error. */
export function actOnPlane(context: Context, action: FlowAction): Promise<ExplainedResult> {
  return perform(context, [action], describeAction(action));
}

/** Plays the part of whoever would ask in that way. The map and the session decide whether it is pre-authorised. */
export async function startFlow(context: Context, start: FlowStart): Promise<ExplainedResult> {
  const actions = await context.runtime.read((network, plane) => actionsFor(context, network, plane, start));
  return perform(context, actions, `Asked for ${start.policy}. ${WAY_WORDS[start.way]}.`);
}

async function perform(context: Context, actions: readonly FlowAction[], summary: string): Promise<ExplainedResult> {
  const target = await context.runtime.read((network, plane) => cellOf(network, plane, actions[0]));
  const results = await context.runtime.submit(actions, {
    alongside: async (tx, all) => {
      if (all.every(({ reason, flow }) => reason && !flow)) return;
      await audit(tx, context.actor, { action: 'flows.act', target: target ?? 'Network', summary });
    },
  });
  const result = results.find(({ flow }) => flow) ?? results.at(-1);
  if (!result) throw new Error('A command had no result');
  if (result.faults) throw InputError.of(result.faults);
  if (result.reason && !result.flow && result.decisions.length === 0) {
    throw new ConflictError(`That cannot be done, because ${OBSTACLE_WORDS[result.reason]}.`);
  }
  return explain(result);
}

function cellOf(network: Network, plane: UserPlane, action: FlowAction | undefined): string | undefined {
  if (!action || action.op === 'connect') return action?.cell;
  if (action.op === 'hear') return network.ues.get(action.ue)?.cell.config.id;
  if ('session' in action) return network.ueBySession.get(action.session)?.cell.config.id;
  const ue = network.ueByFlow.get(action.flow) ?? network.ueBySession.get(plane.sessionByFlow.get(action.flow) ?? '');
  return ue?.cell.config.id;
}

function actionsFor(context: Context, network: Network, plane: UserPlane, start: FlowStart): FlowAction[] {
  const { session, policy, way, ip } = start;
  const [ue, live] = requireSession(context, network, { session });
  const { connection, flows } = plane.of(session);
  if (!connection) throw new ConflictError(`That cannot be done, because ${OBSTACLE_WORDS.NOT_CONNECTED}.`);
  const id = `manual-${randomBytes(6).toString('base64url')}`;
  if (way === 'APPLICATION' || way === 'UE') {
    return [{ op: 'requestPolicy', session, flow: id, policy, by: way, descriptors: [] }];
  }
  if (way === 'SESSION') {
    const { dataNetwork } = connection;
    return [{ op: 'connect', session: id, ue: ue.imsi, cell: ue.cell.config.id, dataNetwork, ip, policy }];
  }

  const fault = (message: string): InputError => InputError.of([{ field: 'policy', message }]);
  if (flows.some((flow) => flow.policy === policy && flow.descriptors.length === 0)) {
    throw fault('already has a flow in this session, which such packets would ride');
  }
  const entries = mapFor(plane.rules, connection.dataNetwork)?.entries.filter((entry) => entry.policy === policy) ?? [];
  if (way === 'MARKER') {
    const qfi = entries.find((entry) => entry.qfi !== undefined)?.qfi;
    if (qfi === undefined) throw fault('has no QFI in the QoS map, so no marker can ask for it');
    return [{ op: 'packet', session, direction: 'uplink', qfi }];
  }
  const [header] = entries.flatMap(
    ({ descriptor }) => (descriptor && samplePacket(descriptor, live.ip, 'uplink')) ?? [],
  );
  if (!header || live.ip === undefined)
    throw fault("has no descriptor in the QoS map that this session's packets could match");
  return Array.from({ length: plane.rules.settings.detectAfterPackets }, () => ({
    op: 'packet',
    session,
    direction: 'uplink',
    header,
  }));
}

function describeAction(action: FlowAction): string {
  switch (action.op) {
    case 'connect':
      return `Opened a data session to ${action.dataNetwork}.`;
    case 'hear':
      return `Said that a UE hears ${plural(action.cells.length, 'cell')}.`;
    case 'requestPolicy':
      return `Asked for ${action.policy}. ${WAY_WORDS[action.by]}.`;
    case 'renewTokens':
      return "Renewed a flow's tokens.";
    case 'release':
      return 'Ended a flow.';
    case 'writeFilters':
      return `Wrote ${plural(action.filters.length, 'filter')} in a session.`;
    case 'removeFilters':
      return `Removed ${action.ids ? plural(action.ids.length, 'filter') : 'filters'} from a session.`;
    case 'learn':
      return `Switched learning ${action.on ? 'on' : 'off'} for a bearer.`;
    case 'reportFilters':
      return `Reported ${plural(action.filters.length, 'uplink filter')} for a bearer.`;
    case 'packet':
      return `Sent a session a modelled ${action.direction} packet.`;
  }
}
