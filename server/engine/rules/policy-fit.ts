import type { HandoverFacts } from '../decisions/decision';
import { isGbr } from '../schemas/policy';
import type { Bearer } from '../state/model';
import type { Rulebook } from '../state/rulebook';
import { checkUeLimits, takeSlot } from './ue-limits';

/** Whether a policy knows a bearer's QCI, and as the same resource type. */
export function canCarry(rulebook: Rulebook, bearer: Bearer): boolean {
  const row = rulebook.findQci(bearer.qci);
  return row !== undefined && isGbr(row) === bearer.gbr;
}

/** Which of a UE's bearers, given in "who goes first" order, another policy has no place for, and why. */
export function misfits(bearers: readonly Bearer[], rulebook: Rulebook): Map<Bearer, HandoverFacts['obstacle']> {
  const endingSessions = bearers
    .filter((each) => each.isDefault && !canCarry(rulebook, each))
    .map((each) => each.session);
  const lost = new Map<Bearer, HandoverFacts['obstacle']>();
  for (const bearer of bearers) {
    if (!canCarry(rulebook, bearer)) lost.set(bearer, { cause: 'QCI_UNSUPPORTED' });
    else if (endingSessions.includes(bearer.session)) lost.set(bearer, { cause: 'SESSION_ENDED' });
  }

  const slots = { bearers: 0, umBearers: 0 };
  const bestFirst = bearers.filter((bearer) => !lost.has(bearer)).reverse();
  for (const bearer of bestFirst) if (bearer.isDefault) takeSlot(slots, bearer, rulebook);
  const overLimit: [Bearer, HandoverFacts['obstacle']][] = [];
  for (const bearer of bestFirst) {
    if (bearer.isDefault) continue;
    const limit = checkUeLimits(slots, bearer, rulebook);
    if (limit) overLimit.unshift([bearer, limit]);
    else takeSlot(slots, bearer, rulebook);
  }
  return new Map([...lost, ...overLimit]);
}
