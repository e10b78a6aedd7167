import { z } from 'zod';
import type { Policy } from '@/server/engine/schemas/policy';
import { nameSchema } from '@/server/engine/schemas/primitives';
import { ownPolicySchema } from './lab';
import { isTimeZone } from './mapping';

export const MAX_GROWTH = 50;
export const growthSchema = z.number().gt(0).max(MAX_GROWTH);

export const MOST_CELLS = 20_000;
export const CELLS_PER_PAGE = 25;
/** A cell's sustained load is what it reached for this share of its measured time, and in this many samples. */
export const SUSTAINED = { share: 0.01, samples: 2 };

const timeSchema = z.int().min(0).max(Date.UTC(9999, 0));

/** One file's samples, or all that are stored from `from` until just before `to`. */
export const periodSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('import'), importId: z.int32().min(1) }),
  z
    .object({ kind: z.literal('stretch'), from: timeSchema, to: timeSchema })
    .refine(({ from, to }) => from < to, { path: ['to'], error: 'must be after the start' }),
]);
export type Period = z.output<typeof periodSchema>;

export const whatIfRequestSchema = z.object({
  period: periodSchema,
  /** Left out, every cell that has samples. */
  cells: z.array(nameSchema).min(1).max(MOST_CELLS).optional(),
  policy: ownPolicySchema,
  growth: growthSchema.default(1),
  timeZone: z.string().refine(isTimeZone, 'must be a time zone, such as Europe/Madrid, UTC or +05:30').default('UTC'),
});
export type WhatIfRequest = z.output<typeof whatIfRequestSchema>;

export const CELL_SORTS = ['cell', 'runsOutAt', 'peakPct', 'congestedMs', 'noDataMs', 'busyHour', 'dropped'] as const;
export type CellSort = (typeof CELL_SORTS)[number];

export const cellPageSchema = z.object({
  id: nameSchema,
  search: z.union([z.literal(''), nameSchema]).default(''),
  sort: z.enum(CELL_SORTS).default('congestedMs'),
  order: z.enum(['asc', 'desc']).default('desc'),
  page: z.int().min(1).max(MOST_CELLS).default(1),
});
export type CellPageQuery = z.output<typeof cellPageSchema>;

// Inputs and outcomes are stored as they are and read back by later releases: add to these shapes, never change them.

export interface WhatIfInputs extends Omit<WhatIfRequest, 'policy'> {
  /** Of the import, as it was called then. */
  readonly fileName?: string | undefined;
  readonly policyName: string;
  /** Null for a draft. */
  readonly policyVersion: number | null;
  readonly policy: Policy;
}

export function policyLabel({ policyName, policyVersion }: WhatIfInputs): string {
  return policyVersion === null ? `Draft of ${policyName}` : `${policyName} v${policyVersion}`;
}

/** Milliseconds at each level, 0 included. Time with no data is at none. */
export type LevelTimes = Record<number, number>;

export interface Losses {
  /** Bearers dropped for congestion. */
  dropped: number;
  /** Times that a bearer was slowed. */
  throttled: number;
  /** Requests refused by barring. */
  refused: number;
}

/** Loads are with the run's growth. Growths are factors on the load as it was measured. */
export interface CellOutcome {
  readonly cell: string;
  readonly samples: number;
  readonly levelMs: LevelTimes;
  readonly congestedMs: number;
  /** Of that, the time in which metrics held a level that the load had not entered. */
  readonly triggeredMs: number;
  readonly noDataMs: number;
  readonly peakPct: number;
  readonly peakAt: number;
  readonly sustainedPct: number | null;
  /** The growth at which the sustained load enters the first level. Null where none would. */
  readonly runsOutAt: number | null;
  /** The same for the highest sample. */
  readonly peakRunsOutAt: number | null;
  /** The hour of the day, from 0 to 23, and its mean load. */
  readonly busyHour: number | null;
  readonly busyHourPct: number | null;
  readonly capacityAssumed: boolean;
  /** Null where only some of its congestion was modelled. */
  readonly dropped: number | null;
  readonly throttled: number | null;
  readonly refused: number | null;
}

export interface GrowthPoint {
  readonly growth: number;
  /** How many cells have run out by then, by their sustained load and by their peak. */
  readonly sustained: number;
  readonly peak: number;
}

export interface ModelledLosses {
  readonly congestedSamples: number;
  /** Where these are fewer, the counts are scaled up from them. */
  readonly modelledSamples: number;
  /** The most modelled traffic that one sample gets. */
  readonly secondsPerSample: number;
  /** Congested cells of unknown capacity, and what each was taken to carry. */
  readonly assumed: { readonly cells: number; readonly dlKbps: number; readonly ulKbps: number };
  readonly total: Losses;
  readonly services: readonly (Losses & { readonly service: string })[];
}

export interface WhatIfSummary {
  /** From the first sample to the end of the last. */
  readonly from: number;
  readonly to: number;
  readonly cellCount: number;
  readonly congestedCells: number;
  readonly samples: number;
  /** Samples whose load had been worked out from bearers' rates, as all the demo's are. */
  readonly unmeasuredSamples: number;
  readonly levelMs: LevelTimes;
  readonly congestedMs: number;
  readonly triggeredMs: number;
  readonly noDataMs: number;
  readonly peak: { readonly cell: string; readonly at: number; readonly pct: number };
  readonly busyHour: number | null;
  /** The mean load in each hour of the day; null for an hour with no data. */
  readonly hourlyPct: readonly (number | null)[];
  readonly firstToRunOut: readonly Pick<CellOutcome, 'cell' | 'runsOutAt' | 'peakRunsOutAt'>[];
  readonly growthCurve: readonly GrowthPoint[];
  readonly modelled: ModelledLosses;
}

export interface WhatIfOutcome {
  readonly summary: WhatIfSummary;
  readonly cells: readonly CellOutcome[];
}
