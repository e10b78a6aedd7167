import { apply, createNetwork, type Command, type Network, type Policy } from '@/server/engine';
import { applyCommand, UserPlane, type AnyCommand } from '@/server/flows';
import { repeatableCrypto } from '@/server/crypto/flow-tokens';
import { FlowUsers } from '../flow-users/flow-users';
import { runHeadless } from '../headless';
import { MINUTE, SECOND } from '../model/agenda';
import { Simulation } from '../simulation';
import type { Programme } from './programme';

/** Long enough for all that flow users do to have happened. More would only slow the start. */
const FLOW_HISTORY_MS = 2 * MINUTE;

export interface Sources {
  readonly simulation: Simulation;
  readonly flowUsers: FlowUsers | undefined;
}

/** The commands that give an empty network the same sessions and flows. */
function commandsToRebuild(network: Network): Command[] {
  const commands: Command[] = [];
  for (const { imsi: ue, cell, sessions } of network.ues.values()) {
    for (const { id: session, qci, arp, apn, ip, bearers } of sessions) {
      commands.push({ op: 'attach', session, ue, cell: cell.config.id, qci, arp, apn, ip });
      for (const { id: flow, qci, arp, dlKbps, ulKbps, sharingId, service } of bearers.flatMap(({ flows }) => flows)) {
        commands.push({ op: 'request', flow, session, qci, arp, dlKbps, ulKbps, sharingId, service });
      }
    }
  }
  return commands;
}

/**
 * Plays the history on a private engine, and returns its dated commands with the sources that stand at their end.
 * The real engine will decide just the same, so the commands can be stored in one go instead of a tick at a time.
 */
export function rehearseHistory(
  programme: Programme,
  policies: readonly (readonly [string, Policy])[],
  endsAt: number,
): Sources & { commands: AnyCommand[] } {
  const { cells, pace, warmUpMs, historyMs } = programme;
  const warming = createNetwork(policies, cells);
  const simulation = new Simulation(warming, programme);
  runHeadless(simulation, warming, { forMs: warmUpMs });

  const clock = (simulatedMs: number): number => endsAt - Math.round((warmUpMs + historyMs - simulatedMs) / pace);
  const network = createNetwork(policies, cells);
  const plane = new UserPlane(network, repeatableCrypto());
  const flowUsers = programme.hasFlowUsers && new FlowUsers(programme.seed, plane);
  const commands: AnyCommand[] = [];
  let stamp = { at: NaN, text: '' };
  const record = (command: AnyCommand): void => {
    if (stamp.at !== network.now) stamp = { at: network.now, text: new Date(network.now).toISOString() };
    commands.push(Object.assign(command, { at: stamp.text }));
  };
  const playFlowUsers = (due: readonly AnyCommand[], at: number): void => {
    for (const command of due) {
      const result = applyCommand(plane, command, at);
      flowUsers?.learn(command, result);
      simulation.noticeDrops(result.decisions);
      // A copy, since a user sends the same `connect` again later.
      record({ ...command });
    }
  };

  const tokensAgo = endsAt - plane.rules.settings.tokenLifetimeSeconds * SECOND - FLOW_HISTORY_MS;
  playFlowUsers(flowUsers?.connectTokenHolders() ?? [], Math.min(tokensAgo, clock(warmUpMs)));
  for (const command of commandsToRebuild(warming)) {
    apply(network, command, clock(warmUpMs));
    record(command);
  }
  const together = flowUsers ? Math.min(historyMs, FLOW_HISTORY_MS) : 0;
  const run = { clock, plane, onResult: record };
  runHeadless(simulation, network, { ...run, forMs: historyMs - together });
  for (let leftMs = together; leftMs > 0; leftMs -= SECOND) {
    const forMs = Math.min(SECOND, leftMs);
    runHeadless(simulation, network, { ...run, forMs });
    playFlowUsers(flowUsers?.advance(forMs) ?? [], clock(simulation.now));
  }
  return { simulation, flowUsers, commands };
}
