import type { Decision } from '../decisions/decision';
import { decide, done, misaddressed } from '../decisions/record';
import { bearerSubject } from '../decisions/subject';
import { shedAgain } from '../rules/assessment';
import { locateFlow } from '../rules/binding';
import { passOver } from '../rules/passing-over';
import { propose } from '../rules/proposal';
import { capBearer } from '../rules/throttling';
import type { CommandOf } from '../schemas/command';
import { MAX_BEARERS_PER_UE } from '../schemas/policy';
import type { Result } from '../schemas/result';
import { bearersOf, sessionOf, type Bearer, type CellState, type Flow, type Session } from '../state/model';
import type { Network } from '../state/network';
import { store } from './admit';
import { newSession } from './attach';
import { newFlow } from './flows';

type Restore = CommandOf<'restore'>;

/**
 * The network did not carry out a drop or a throttle. The bearers come back, even over budget, and are passed over for
 * a while; the next candidates go in their place. What no longer has a QCI or a free bearer id stays lost.
 */
export function restore(network: Network, command: Restore): Result {
  const { session: id, attach } = command;
  const holder = network.ueBySession.get(id) ?? (attach && network.ues.get(attach.ue));
  const cell = holder?.cell ?? (attach && network.cells.get(attach.cell));
  if (!cell) return misaddressed(attach ? 'UNKNOWN_CELL' : 'UNKNOWN_SESSION');
  const before = { dlKbps: cell.usage.dlKbps, ulKbps: cell.usage.ulKbps };

  if (attach && !network.ueBySession.has(id)) {
    if (cell.rulebook.findQci(attach.qci)?.resourceType !== 'NON_GBR') return misaddressed('UNKNOWN_QCI');
    if (!putBack(network, cell, newSession(network, id, attach), undefined)) return misaddressed('UE_BEARER_LIMIT');
  }
  const ue = network.ueOfSession(id);
  for (const flow of command.flows) {
    if (network.ueByFlow.has(flow.flow) || !cell.rulebook.findQci(flow.qci)) continue;
    putBack(network, cell, sessionOf(ue, id), newFlow(network, cell, flow));
  }

  const named = command.flows.flatMap(({ flow }) =>
    network.ueByFlow.get(flow) === ue ? [locateFlow(ue, flow).bearer] : [],
  );
  const isRestored = (bearer: Bearer): boolean => named.includes(bearer) || (bearer.isDefault && command.defaultBearer);
  const bearers = sessionOf(ue, id).bearers.filter(isRestored);
  for (const bearer of bearers) if (bearer.capKbps !== undefined) capBearer(network, bearer, Infinity);
  passOver(network, cell, bearers);

  const regained = { dlKbps: cell.usage.dlKbps - before.dlKbps, ulKbps: cell.usage.ulKbps - before.ulKbps };
  return done([
    ...bearers.map((bearer) => record(network, cell, bearer)),
    ...shedAgain(network, cell, regained, bearers.length),
  ]);
}

/** Without a flow, the session itself. False if the UE has no bearer id left for it. */
function putBack(network: Network, cell: CellState, session: Session, flow: Flow | undefined): boolean {
  const live = network.ues.get(session.ue)?.sessions ?? [];
  const application = { cell, live, session, flow, current: undefined, serial: network.nextBearerSerial };
  const proposal = propose(application, live, network.now);
  if (proposal.isNewBearer && bearersOf({ sessions: live }).length >= MAX_BEARERS_PER_UE) return false;
  store(network, application, proposal);
  return true;
}

function record(network: Network, cell: CellState, bearer: Bearer): Decision {
  const facts = {
    cause: 'RESTORED',
    displaced: 0,
    endedOwnFlows: 0,
    effectiveArp: bearer.arp,
    joinedFlows: 0,
  } as const;
  return decide(network, cell, { kind: 'ADMISSION', subject: bearerSubject(bearer, cell.rulebook), facts });
}
