import type { Decision, HandoverFacts } from '../decisions/decision';
import { decide, done, misaddressed } from '../decisions/record';
import { bearerSubject } from '../decisions/subject';
import { findRoom, shortfallOf } from '../rules/admission';
import { endBearer } from '../rules/binding';
import { displace, spare } from '../rules/enforcement';
import { whoGoesFirst } from '../rules/order';
import { canCarry, misfits } from '../rules/policy-fit';
import { settle } from '../rules/settle';
import type { CommandOf } from '../schemas/command';
import type { Result } from '../schemas/result';
import { bearersOf, type Bearer, type CellState, type Ue } from '../state/model';
import type { Network } from '../state/network';

export function handover(network: Network, command: CommandOf<'handover'>): Result {
  const target = network.cells.get(command.cell);
  if (!target) return misaddressed('UNKNOWN_CELL');
  const ue = network.ues.get(command.ue);
  if (!ue) return misaddressed('UNKNOWN_UE');
  const source = ue.cell;
  if (source === target) return done();

  // Taken once, so that losing one bearer changes neither the order nor the ARPs of the rest.
  const bearers = bearersOf(ue).sort(whoGoesFirst(source.rulebook));
  const observing = network.isObserving(target);
  // An observing cell may drop nothing, and cannot hold a bearer that its policy does not know.
  if (observing && !bearers.every((bearer) => canCarry(target.rulebook, bearer))) return misaddressed('UNKNOWN_QCI');

  const decisions: Decision[] = [];
  const lost: Bearer[] = [];
  const lose = (bearer: Bearer, obstacle: HandoverFacts['obstacle']): void => {
    const facts: HandoverFacts = { cause: 'HANDOVER', fromCell: source.config.id, obstacle };
    const subject = bearerSubject(bearer, source.rulebook);
    decisions.push(decide(network, target, { kind: observing ? 'WOULD_DROP' : 'DROP', subject, facts }));
    lost.push(bearer);
    if (!observing && network.ueBySession.has(bearer.session)) endBearer(network, bearer);
  };

  const mayMisfit = target.rulebook !== source.rulebook || network.isObserving(source);
  if (mayMisfit) misfits(bearers, target.rulebook).forEach((obstacle, bearer) => lose(bearer, obstacle));
  if (ue.sessions.length === 0) return done(decisions);

  // The UE joins the cell only at the end, which keeps its own bearers out of reach of pre-emption.
  const admitted = { dlKbps: 0, ulKbps: 0 };
  for (const bearer of bearers.reverse()) {
    if (!bearer.gbr || lost.includes(bearer)) continue;
    const room = findRoom(target, bearer, shortfallOf(target, bearer, admitted));
    if ('cause' in room) {
      lose(bearer, room);
      continue;
    }
    if (room.victims.length > 0)
      decisions.push(...displace(network, target, room, bearerSubject(bearer, source.rulebook)));
    admitted.dlKbps += bearer.dlKbps;
    admitted.ulKbps += bearer.ulKbps;
  }

  arrive(network, ue, target);
  if (observing) for (const bearer of lost) spare(network, bearer, 'DROP');
  return done(decisions);
}

/** Throttles and an observing cell's marks belong to the cell that made them. */
function arrive(network: Network, ue: Ue, cell: CellState): void {
  network.moveUe(ue, cell);
  for (const session of ue.sessions) {
    const bearers = session.bearers.map((bearer) =>
      bearer.capKbps === undefined && !bearer.spared ? bearer : { ...bearer, capKbps: undefined, spared: undefined },
    );
    network.replaceSession(ue, session, settle(session, bearers, cell.rulebook));
  }
}
