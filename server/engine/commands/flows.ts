import type { RefusalFacts } from '../decisions/decision';
import { done, misaddressed } from '../decisions/record';
import { endFlow, locateFlow, type LiveFlow } from '../rules/binding';
import type { CommandOf } from '../schemas/command';
import { isGbr } from '../schemas/policy';
import type { Result } from '../schemas/result';
import { arpOf, internArp } from '../state/arps';
import { sessionOf, type CellState, type Flow, type Session, type Ue } from '../state/model';
import type { Network } from '../state/network';
import { admit, refuse } from './admit';

export function request(network: Network, command: CommandOf<'request'>): Result {
  const ue = network.ueBySession.get(command.session);
  if (!ue) return misaddressed('UNKNOWN_SESSION');
  if (network.ueByFlow.has(command.flow)) return misaddressed('DUPLICATE_ID');

  return admitFlow(network, ue, sessionOf(ue, command.session), undefined, newFlow(network, ue.cell, command));
}

export function newFlow(network: Network, cell: CellState, asked: Omit<CommandOf<'request'>, 'op' | 'session'>): Flow {
  return {
    id: asked.flow,
    qci: asked.qci,
    arp: internArp(asked.arp),
    dlKbps: asked.dlKbps ?? 0,
    ulKbps: asked.ulKbps ?? 0,
    sharingId: cell.rulebook.policy.prioritySharing ? asked.sharingId : undefined,
    service: asked.service,
    ownBearer: asked.ownBearer,
    since: network.now,
  };
}

export function modify(network: Network, command: CommandOf<'modify'>): Result {
  const ue = network.ueByFlow.get(command.flow);
  if (!ue) return misaddressed('UNKNOWN_FLOW');

  const current = locateFlow(ue, command.flow);
  const { session, flow } = current;
  return admitFlow(network, ue, session, current, {
    id: flow.id,
    qci: flow.qci,
    arp: arpOf(
      command.arp?.level ?? flow.arp.level,
      command.arp?.canPreempt ?? flow.arp.canPreempt,
      command.arp?.vulnerable ?? flow.arp.vulnerable,
    ),
    dlKbps: command.dlKbps ?? flow.dlKbps,
    ulKbps: command.ulKbps ?? flow.ulKbps,
    sharingId: flow.sharingId,
    service: flow.service,
    ownBearer: flow.ownBearer,
    since: flow.since,
  });
}

export function release(network: Network, command: CommandOf<'release'>): Result {
  const ue = network.ueByFlow.get(command.flow);
  if (!ue) return misaddressed('UNKNOWN_FLOW');
  endFlow(network, ue, command.flow);
  return done();
}

function admitFlow(network: Network, ue: Ue, session: Session, current: LiveFlow | undefined, flow: Flow): Result {
  const application = { cell: ue.cell, live: ue.sessions, session, flow, current, serial: network.nextBearerSerial };
  const fault = findFault(ue.cell, flow);
  return fault ? refuse(network, application, fault) : admit(network, application);
}

function findFault(cell: CellState, flow: Flow): RefusalFacts | undefined {
  const row = cell.rulebook.findQci(flow.qci);
  if (!row) return { cause: 'UNKNOWN_QCI' };
  return isGbr(row) && flow.dlKbps === 0 && flow.ulKbps === 0 ? { cause: 'INVALID_QOS' } : undefined;
}
