import type { RefusalFacts } from '../decisions/decision';
import { misaddressed } from '../decisions/record';
import type { CommandOf } from '../schemas/command';
import { isGbr } from '../schemas/policy';
import type { Result } from '../schemas/result';
import { internArp } from '../state/arps';
import type { CellState, Session, Ue } from '../state/model';
import type { Network } from '../state/network';
import { NO_BEARERS } from '../state/revise';
import { admit, refuse } from './admit';

export function attach(network: Network, command: CommandOf<'attach'>): Result {
  const cell = network.cells.get(command.cell);
  if (!cell) return misaddressed('UNKNOWN_CELL');
  if (network.ueBySession.has(command.session)) return misaddressed('DUPLICATE_ID');

  const session = newSession(network, command.session, command);
  const ue = network.ues.get(session.ue);
  const live = ue?.sessions ?? [];
  const application = { cell, live, session, flow: undefined, current: undefined, serial: network.nextBearerSerial };
  const fault = findFault(cell, ue, session.qci);
  return fault ? refuse(network, application, fault) : admit(network, application);
}

export function newSession(
  { now: since }: Network,
  id: string,
  asked: Omit<CommandOf<'attach'>, 'op' | 'session'>,
): Session {
  const { ue, qci, dlKbps = 0, ulKbps = 0, apn, ip, estimatedDemand, lastResortKbps } = asked;
  const arp = internArp(asked.arp);
  return {
    id,
    ue,
    qci,
    arp,
    dlKbps,
    ulKbps,
    apn,
    ip,
    estimatedDemand,
    lastResortKbps,
    reported: undefined,
    since,
    bearers: NO_BEARERS,
  };
}

function findFault(cell: CellState, ue: Ue | undefined, qci: number): RefusalFacts | undefined {
  const row = cell.rulebook.findQci(qci);
  if (!row) return { cause: 'UNKNOWN_QCI' };
  // TS 23.401 4.7.2.1: a default bearer is never GBR.
  if (isGbr(row)) return { cause: 'INVALID_QOS' };
  return ue && ue.cell !== cell ? { cause: 'WRONG_CELL', currentCell: ue.cell.config.id } : undefined;
}
