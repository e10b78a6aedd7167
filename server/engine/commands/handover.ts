import type { Decision, HandoverFacts } from '../decisions/decision';
import { done, dropDecision, misaddressed } from '../decisions/record';
import { bearerSubject } from '../decisions/subject';
import { findRoom, shortfallOf } from '../rules/admission';
import { endBearer } from '../rules/binding';
import { whoGoesFirst } from '../rules/order';
import { misfits } from '../rules/policy-fit';
import { preempt } from '../rules/preemption';
import { settle } from '../rules/settle';
import type { CommandOf } from '../schemas/command';
import type { Result } from '../schemas/result';
import { bearersOf, type Bearer } from '../state/model';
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
  const decisions: Decision[] = [];
  const lose = (bearer: Bearer, obstacle: HandoverFacts['obstacle']): void => {
    const facts: HandoverFacts = { cause: 'HANDOVER', fromCell: source.config.id, obstacle };
    decisions.push(dropDecision(network, target, bearer, facts, source.rulebook));
    if (network.ueBySession.has(bearer.session)) endBearer(network, bearer);
  };

  const unfit = target.rulebook === source.rulebook ? undefined : misfits(bearers, target.rulebook);
  unfit?.forEach((obstacle, bearer) => lose(bearer, obstacle));
  if (ue.sessions.length === 0) return done(decisions);

  // The UE joins the cell only at the end, which keeps its own bearers out of reach of pre-emption.
  const admitted = { dlKbps: 0, ulKbps: 0 };
  for (const bearer of bearers.reverse()) {
    if (!bearer.gbr || unfit?.has(bearer)) continue;
    const room = findRoom(target, bearer, shortfallOf(target, bearer, admitted));
    if ('cause' in room) {
      lose(bearer, room);
      continue;
    }
    if (room.victims.length > 0)
      decisions.push(...preempt(network, target, room, bearerSubject(bearer, source.rulebook)));
    admitted.dlKbps += bearer.dlKbps;
    admitted.ulKbps += bearer.ulKbps;
  }

  network.moveUe(ue, target);
  for (const session of ue.sessions) {
    network.replaceSession(ue, session, settle(session, session.bearers, target.rulebook.policy));
  }
  return done(decisions);
}
