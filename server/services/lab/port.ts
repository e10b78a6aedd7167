import type { Cell, Metrics } from '@/server/engine';
import type { AggregationStory } from '../schemas/aggregation';
import type { FallbackStory } from '../schemas/fallback-story';
import type { Contender, Pair, RunInputs, RunOutcome, StoryId } from '../schemas/lab';
import type { LearningStory } from '../schemas/learning-story';
import type { WhatIfInputs, WhatIfOutcome } from '../schemas/what-if';

export type JobState =
  | { readonly state: 'waiting'; readonly ahead: number }
  | { readonly state: 'running'; readonly progress: number }
  | { readonly state: 'cancelled' }
  | { readonly state: 'failed'; readonly message: string };

/** Runs that are played one at a time, each in a thread of its own with a private engine. */
export interface Jobs {
  /** Undefined once its outcome has been kept. */
  stateOf(id: string): JobState | undefined;
  cancel(id: string): void;
}

export interface Lab extends Jobs {
  /** Changes when the same inputs would give another outcome, so that an older run is not taken for a new one. */
  readonly edition: number;
  /** They queue apart, so that a long one never holds up a story. */
  readonly whatIfs: WhatIfs;
  /** It has no inputs, so it is played once and never stored. */
  aggregation(): Promise<AggregationStory>;
  learning(): LearningStory;
  fallback(): FallbackStory;
  sidesOf(story: StoryId): Pair<Contender>;
  /** Does nothing if that run is under way already. Throws a ConflictError when too many are waiting. */
  submit(id: string, inputs: RunInputs, keep: (outcome: RunOutcome) => Promise<void>): void;
  stop(): Promise<void>;
}

export interface WhatIfs extends Jobs {
  readonly edition: number;
  submit(id: string, job: WhatIfJob): void;
}

/** `wasModelled` says that its busier direction had been worked out from bearers' rates. */
export type StoredSample = readonly [
  at: number,
  dlPct: number | null,
  ulPct: number | null,
  metrics: Metrics | null,
  importId: number,
  wasModelled: boolean,
];

export type Capacity = Pick<Cell, 'dlKbps' | 'ulKbps' | 'gbrDlKbps' | 'gbrUlKbps'>;

export function capacityOf({ dlKbps, ulKbps, gbrDlKbps, gbrUlKbps }: Cell): Capacity {
  return { dlKbps, ulKbps, gbrDlKbps, gbrUlKbps };
}

export interface SurveyedCell {
  readonly cell: string;
  /** Undefined where it is unknown. */
  readonly capacity?: Capacity | undefined;
}

export interface WhatIfPlan {
  readonly inputs: WhatIfInputs;
  /** Those with most samples first. */
  readonly cells: readonly SurveyedCell[];
}

export interface WhatIfJob {
  readonly plan: WhatIfPlan;
  /** A cell's `StoredSample`s as JSON, which only the worker parses. */
  readonly read: (cell: string) => Promise<string>;
  readonly keep: (outcome: WhatIfOutcome) => Promise<void>;
}
