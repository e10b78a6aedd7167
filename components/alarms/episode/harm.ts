import type { ServiceCount } from '@/server/db/queries/episodes';
import type { DecisionKind } from '@/server/engine';

/** Each harm as an enforcing cell does it, and as an observing one records it. */
export const HARMS = [
  { done: 'DROP', spared: 'WOULD_DROP' },
  { done: 'THROTTLE', spared: 'WOULD_THROTTLE' },
  { done: 'REFUSAL', spared: 'WOULD_REFUSE' },
] as const;

export const HARM_KINDS = [...HARMS.map(({ done }) => done), ...HARMS.map(({ spared }) => spared)];

export function countOf(counts: readonly ServiceCount[], kind?: DecisionKind): number {
  return counts.reduce((total, each) => (kind === undefined || each.kind === kind ? total + each.count : total), 0);
}

export function kindsIn(counts: readonly ServiceCount[]): typeof HARM_KINDS {
  return HARM_KINDS.filter((kind) => countOf(counts, kind) > 0);
}
