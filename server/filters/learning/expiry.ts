import { SECOND_MS } from '@/lib/time';
import { isLearnt } from '../precedence';
import type { Filter, Templates } from '../schemas/filter';
import type { LearningSettings } from '../schemas/learning';
import { without } from '../templates';

/** Rounded, so that a busy filter changes once a second and not with each packet; up, so that none expires early. */
export function usedAtOf(now: number): number {
  return Math.ceil(now / SECOND_MS) * SECOND_MS;
}

/** Notes that a filter has served a packet. The very same templates come back if that is no news. */
export function touch(templates: Templates, filter: Filter, now: number): Templates {
  const usedAt = usedAtOf(now);
  if (!isLearnt(filter) || usedAt <= (filter.usedAt ?? 0)) return templates;
  return templates.map((each) => (each.bearer === filter.bearer && each.id === filter.id ? { ...each, usedAt } : each));
}

/** When a filter will go if nothing uses it. Infinity unless it is learnt. */
export function expiresAt(filter: Filter, { idleSeconds }: LearningSettings): number {
  return (filter.usedAt ?? Infinity) + idleSeconds * SECOND_MS;
}

/** Forgets a bearer's idle learnt filters. The very same templates come back if there are none. */
export function expire(templates: Templates, bearer: number, settings: LearningSettings, now: number): Templates {
  return without(templates, (filter) => filter.bearer === bearer && expiresAt(filter, settings) <= now);
}
