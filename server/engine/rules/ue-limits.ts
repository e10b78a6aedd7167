import type { UeLimitFacts } from '../decisions/decision';
import type { Bearer, Session } from '../state/model';
import type { Rulebook } from '../state/rulebook';

export interface Slots {
  bearers: number;
  umBearers: number;
}

export function slotsUsed(sessions: readonly Session[], rulebook: Rulebook): Slots {
  const slots = { bearers: 0, umBearers: 0 };
  for (const session of sessions) for (const bearer of session.bearers) takeSlot(slots, bearer, rulebook);
  return slots;
}

export function takeSlot(slots: Slots, bearer: Bearer, rulebook: Rulebook): void {
  slots.bearers += 1;
  if (isUm(bearer, rulebook)) slots.umBearers += 1;
}

export function checkUeLimits(used: Slots, newcomer: Bearer, rulebook: Rulebook): UeLimitFacts | undefined {
  const { maxBearersPerUe, maxUmBearersPerUe } = rulebook.policy;
  if (used.bearers >= maxBearersPerUe) return { cause: 'UE_BEARER_LIMIT', limit: maxBearersPerUe };
  if (used.umBearers >= maxUmBearersPerUe && isUm(newcomer, rulebook)) {
    return { cause: 'UE_UM_BEARER_LIMIT', limit: maxUmBearersPerUe };
  }
  return undefined;
}

function isUm(bearer: Bearer, rulebook: Rulebook): boolean {
  return rulebook.qciOf(bearer).rlcMode === 'UM';
}
