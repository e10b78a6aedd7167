import type { RefusalFacts } from '../decisions/decision';
import { done, misaddressed, refused } from '../decisions/record';
import { requestSubject } from '../decisions/subject';
import { endFlow, locateFlow, proposeChangedFlow, proposeNewFlow, type Proposal } from '../rules/binding';
import type { CommandOf } from '../schemas/command';
import { isGbr } from '../schemas/policy';
import type { Result } from '../schemas/result';
import { sessionOf, type Bearer, type CellState, type Flow, type Session, type Ue } from '../state/model';
import type { Network } from '../state/network';
import { admit } from './admit';

export function request(network: Network, command: CommandOf<'request'>): Result {
  const ue = network.ueBySession.get(command.session);
  if (!ue) return misaddressed('UNKNOWN_SESSION');
  if (network.ueByFlow.has(command.flow)) return misaddressed('DUPLICATE_ID');

  return admitFlow(network, ue, sessionOf(ue, command.session), undefined, {
    id: command.flow,
    qci: command.qci,
    arp: command.arp,
    dlKbps: command.dlKbps ?? 0,
    ulKbps: command.ulKbps ?? 0,
    sharingId: ue.cell.rulebook.policy.prioritySharing ? command.sharingId : undefined,
    service: command.service,
    since: network.now,
  });
}

export function modify(network: Network, command: CommandOf<'modify'>): Result {
  const ue = network.ueByFlow.get(command.flow);
  if (!ue) return misaddressed('UNKNOWN_FLOW');

  const { session, bearer, flow } = locateFlow(ue, command.flow);
  return admitFlow(network, ue, session, bearer, {
    id: flow.id,
    qci: flow.qci,
    arp: {
      level: command.arp?.level ?? flow.arp.level,
      canPreempt: command.arp?.canPreempt ?? flow.arp.canPreempt,
      vulnerable: command.arp?.vulnerable ?? flow.arp.vulnerable,
    },
    dlKbps: command.dlKbps ?? flow.dlKbps,
    ulKbps: command.ulKbps ?? flow.ulKbps,
    sharingId: flow.sharingId,
    service: flow.service,
    since: flow.since,
  });
}

export function release(network: Network, command: CommandOf<'release'>): Result {
  const ue = network.ueByFlow.get(command.flow);
  if (!ue) return misaddressed('UNKNOWN_FLOW');
  endFlow(network, ue, command.flow);
  return done();
}

/** `from` is the bearer that carries the flow now; a newcomer has none. */
function admitFlow(network: Network, ue: Ue, session: Session, from: Bearer | undefined, flow: Flow): Result {
  const { cell } = ue;
  const fault = findFault(cell, flow);
  if (fault) return refused(network, cell, requestSubject(session, flow, cell.rulebook, from), fault);

  const propose = (sessions: readonly Session[]): Proposal => {
    if (from) return proposeChangedFlow(network, ue, session, from, flow);
    const holder = { imsi: ue.imsi, cell, sessions };
    return proposeNewFlow(network, holder, sessionOf(holder, session.id), flow);
  };
  return admit(network, cell, { session, flow, from, live: ue.sessions, propose });
}

function findFault(cell: CellState, flow: Flow): RefusalFacts | undefined {
  const row = cell.rulebook.findQci(flow.qci);
  if (!row) return { cause: 'UNKNOWN_QCI' };
  return isGbr(row) && flow.dlKbps === 0 && flow.ulKbps === 0 ? { cause: 'INVALID_QOS' } : undefined;
}
