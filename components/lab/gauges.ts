import type { Frame, RunOutcome } from '@/server/services/schemas/lab';

export interface Gauge {
  readonly name: string;
  /** What 100% is called. */
  readonly limit: string;
  readonly read: (frame: Frame) => number;
}

export const GAUGES = {
  capacity: { name: 'Cell load', limit: 'Capacity', read: ({ loadPct }) => loadPct },
  budget: { name: 'Room for calls taken', limit: 'Full', read: ({ budgetPct }) => budgetPct },
} as const satisfies Record<string, Gauge>;

/** One scale for both sides and the whole run, with some air above it. */
export function topOf({ read }: Gauge, { sides }: RunOutcome): number {
  return 1.08 * Math.max(100, ...sides.flatMap(({ frames }) => frames.map(read)));
}
