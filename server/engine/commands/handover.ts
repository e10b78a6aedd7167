import type { Decision, HandoverFacts } from '../decisions/decision';
import { decide, done, misaddressed } from '../decisions/record';
import { bearerSubject } from '../decisions/subject';
import { findRoom, shortfallOf } from '../rules/admission';
import { endBearer, withoutBearer } from '../rules/binding';
import { displace, spare } from '../rules/enforcement';
import { whoGoesFirst } from '../rules/order';
import { canCarry, misfits } from '../rules/policy-fit';
import { recastSessions, type Recast } from '../rules/recast';
import { settle } from '../rules/settle';
import type { CommandOf } from '../schemas/command';
import { MAX_BEARERS_PER_UE } from '../schemas/policy';
import type { Result } from '../schemas/result';
import { bearersOf, sessionOf, type Bearer, type CellState, type Session, type Ue } from '../state/model';
import type { Network } from '../state/network';
import { draftOf } from '../state/revise';
import type { Rulebook } from '../state/rulebook';

/** With `recast`, the UE is judged in the new cell by the terms that it takes on there. */
export function handover(network: Network, command: CommandOf<'handover'>, recast?: Recast): Result {
  const target = network.cells.get(command.cell);
  if (!target) return misaddressed('UNKNOWN_CELL');
  const ue = network.ues.get(command.ue);
  if (!ue) return misaddressed('UNKNOWN_UE');
  const source = ue.cell;
  if (source === target) return done();

  const observing = network.isObserving(target);
  const sessions = recast ? recastSessions(network, ue.sessions, target, recast) : ue.sessions;
  const bearers = bearersOf({ sessions });
  // An observing cell may drop nothing, and cannot hold a bearer that its policy does not know.
  if (observing && !bearers.every((bearer) => canCarry(target.rulebook, bearer))) return misaddressed('UNKNOWN_QCI');
  if (bearers.length > MAX_BEARERS_PER_UE) return misaddressed('UE_BEARER_LIMIT');
  if (recast) for (const next of sessions) network.replaceSession(ue, sessionOf(ue, next.id), next);

  const rulebookOf = ({ qci }: Bearer): Rulebook => (recast && target.rulebook.findQci(qci) ? target : source).rulebook;
  const move: Move = { network, source, target, rulebookOf, lost: [], decisions: [] };
  // Taken once, so that losing one bearer changes neither the order nor the ARPs of the rest.
  bearers.sort(whoGoesFirst({ qciOf: (bearer) => rulebookOf(bearer).qciOf(bearer) }));
  if (recast || target.rulebook !== source.rulebook || network.isObserving(source)) {
    for (const [bearer, obstacle] of misfits(bearers, target.rulebook)) lose(move, bearer, obstacle);
  }
  if (ue.sessions.length === 0) return done(move.decisions);

  // The UE joins the cell only at the end, which keeps its own bearers out of reach of pre-emption.
  admitGuaranteed(move, bearers.reverse());
  arrive(move, ue);
  if (observing) for (const bearer of move.lost) spare(network, bearer, 'DROP');
  return done(move.decisions);
}

interface Move {
  readonly network: Network;
  readonly source: CellState;
  readonly target: CellState;
  /** The table that a moving bearer's QCI is read from. */
  readonly rulebookOf: (bearer: Bearer) => Rulebook;
  readonly lost: Bearer[];
  readonly decisions: Decision[];
}

function lose(
  { network, source, target, rulebookOf, lost, decisions }: Move,
  bearer: Bearer,
  obstacle: HandoverFacts['obstacle'],
): void {
  const observing = network.isObserving(target);
  const facts: HandoverFacts = { cause: 'HANDOVER', fromCell: source.config.id, obstacle };
  const subject = bearerSubject(bearer, rulebookOf(bearer));
  decisions.push(decide(network, target, { kind: observing ? 'WOULD_DROP' : 'DROP', subject, facts }));
  lost.push(bearer);
  if (!observing && network.ueBySession.has(bearer.session)) endBearer(network, bearer);
}

function admitGuaranteed(move: Move, bestFirst: readonly Bearer[]): void {
  const { network, target, rulebookOf, lost, decisions } = move;
  const promised = { dlKbps: 0, ulKbps: 0 };
  // An observing cell keeps its victims, but the UE's next bearer must be judged as if they had gone.
  let imagined: Session[] = [];
  for (const bearer of bestFirst) {
    if (!bearer.gbr || lost.includes(bearer)) continue;
    const room = findRoom(target, bearer, shortfallOf(target, bearer, promised), imagined);
    if ('cause' in room) {
      lose(move, bearer, room);
      continue;
    }
    promised.dlKbps += bearer.dlKbps;
    promised.ulKbps += bearer.ulKbps;
    if (room.victims.length === 0) continue;

    decisions.push(...displace(network, target, room, bearerSubject(bearer, rulebookOf(bearer))));
    if (!network.isObserving(target)) continue;
    for (const { bearer: victim } of room.victims) {
      imagined = imagineWithout(network, imagined, victim);
      promised.dlKbps -= victim.dlKbps;
      promised.ulKbps -= victim.ulKbps;
    }
  }
}

function imagineWithout(network: Network, imagined: readonly Session[], victim: Bearer): Session[] {
  const ue = network.ueOf(victim);
  const session = imagined.find(({ id }) => id === victim.session) ?? sessionOf(ue, victim.session);
  return [...imagined.filter((other) => other !== session), withoutBearer(session, victim, ue.cell.rulebook)];
}

/** Throttles and an observing cell's marks belong to the cell that made them. A reported level goes with the UE. */
function arrive({ network, source, target }: Move, ue: Ue): void {
  network.moveUe(ue, target);
  for (const session of ue.sessions) {
    const marked = session.bearers.some(({ capKbps, spared }) => capKbps !== undefined || spared !== undefined);
    if (!marked && source.rulebook === target.rulebook) continue;
    const bearers = marked
      ? session.bearers.map((bearer) => unmarked(bearer, network.isObserving(target)))
      : session.bearers;
    network.replaceSession(ue, session, settle(session, bearers, target.rulebook));
  }
}

function unmarked(bearer: Bearer, observing: boolean): Bearer {
  const draft = draftOf(bearer);
  if (observing) draft.reportedCapKbps = undefined;
  draft.capKbps = undefined;
  draft.spared = undefined;
  return draft;
}
