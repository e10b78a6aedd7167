import type { RefusalFacts } from '../decisions/decision';
import { done, misaddressed, refused } from '../decisions/record';
import { requestSubject } from '../decisions/subject';
import { checkBarring } from '../rules/barring';
import { lowestFreeBearerId } from '../rules/binding';
import { checkUeLimits, slotsUsed } from '../rules/ue-limits';
import type { CommandOf } from '../schemas/command';
import { isGbr } from '../schemas/policy';
import type { Result } from '../schemas/result';
import type { Bearer, CellState, Session, Ue } from '../state/model';
import type { Network } from '../state/network';

export function attach(network: Network, command: CommandOf<'attach'>): Result {
  const cell = network.cells.get(command.cell);
  if (!cell) return misaddressed('UNKNOWN_CELL');
  if (network.ueBySession.has(command.session)) return misaddressed('DUPLICATE_ID');

  const ue = network.ues.get(command.ue);
  const { qci, arp, dlKbps = 0, ulKbps = 0 } = command;
  const bearer: Bearer = {
    ue: command.ue,
    session: command.session,
    id: lowestFreeBearerId(ue?.sessions ?? []),
    serial: network.nextBearerSerial,
    qci,
    gbr: false,
    arp,
    isDefault: true,
    sharingId: undefined,
    dlKbps,
    ulKbps,
    flows: [],
    since: network.now,
  };
  const session: Session = {
    id: command.session,
    ue: command.ue,
    qci,
    arp,
    dlKbps,
    ulKbps,
    apn: command.apn,
    ip: command.ip,
    since: network.now,
    bearers: [bearer],
  };

  const obstacle = findObstacle(cell, ue, bearer);
  if (obstacle) return refused(network, cell, requestSubject(session, undefined, cell.rulebook), obstacle);
  network.openSession(cell, session);
  return done([], bearer);
}

function findObstacle(cell: CellState, ue: Ue | undefined, bearer: Bearer): RefusalFacts | undefined {
  const { rulebook } = cell;
  const row = rulebook.findQci(bearer.qci);
  if (!row) return { cause: 'UNKNOWN_QCI' };
  // TS 23.401 4.7.2.1: a default bearer is never GBR.
  if (isGbr(row)) return { cause: 'INVALID_QOS' };
  if (ue && ue.cell !== cell) return { cause: 'WRONG_CELL', currentCell: ue.cell.config.id };
  return checkBarring(cell, bearer) ?? checkUeLimits(slotsUsed(ue?.sessions ?? [], rulebook), bearer, rulebook);
}
