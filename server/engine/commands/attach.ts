import type { RefusalFacts } from '../decisions/decision';
import { misaddressed, refused } from '../decisions/record';
import { requestSubject } from '../decisions/subject';
import { lowestFreeBearerId, type Proposal } from '../rules/binding';
import type { CommandOf } from '../schemas/command';
import { isGbr } from '../schemas/policy';
import type { Result } from '../schemas/result';
import type { Bearer, CellState, Session, Ue } from '../state/model';
import type { Network } from '../state/network';
import { reviseSession } from '../state/revise';
import { admit } from './admit';

export function attach(network: Network, command: CommandOf<'attach'>): Result {
  const cell = network.cells.get(command.cell);
  if (!cell) return misaddressed('UNKNOWN_CELL');
  if (network.ueBySession.has(command.session)) return misaddressed('DUPLICATE_ID');

  const { session: id, ue: imsi, qci, arp, dlKbps = 0, ulKbps = 0, apn, ip } = command;
  const session: Session = { id, ue: imsi, qci, arp, dlKbps, ulKbps, apn, ip, since: network.now, bearers: [] };
  const ue = network.ues.get(imsi);
  const fault = findFault(cell, ue, qci);
  if (fault) return refused(network, cell, requestSubject(session, undefined, cell.rulebook), fault);

  const propose = (sessions: readonly Session[]): Proposal => {
    const bearer = defaultBearer(session, lowestFreeBearerId(sessions), network.nextBearerSerial);
    return { session: reviseSession(session, [bearer]), bearer, isNewBearer: true };
  };
  return admit(network, cell, { session, flow: undefined, from: undefined, live: ue?.sessions ?? [], propose });
}

function findFault(cell: CellState, ue: Ue | undefined, qci: number): RefusalFacts | undefined {
  const row = cell.rulebook.findQci(qci);
  if (!row) return { cause: 'UNKNOWN_QCI' };
  // TS 23.401 4.7.2.1: a default bearer is never GBR.
  if (isGbr(row)) return { cause: 'INVALID_QOS' };
  return ue && ue.cell !== cell ? { cause: 'WRONG_CELL', currentCell: ue.cell.config.id } : undefined;
}

function defaultBearer(session: Session, id: number, serial: number): Bearer {
  return {
    ue: session.ue,
    session: session.id,
    id,
    serial,
    qci: session.qci,
    gbr: false,
    arp: session.arp,
    isDefault: true,
    sharingId: undefined,
    dlKbps: session.dlKbps,
    ulKbps: session.ulKbps,
    flows: [],
    since: session.since,
    capKbps: undefined,
    spared: undefined,
  };
}
