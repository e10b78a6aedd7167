import type { Narration, Pair } from './lab';

export const AGGREGATION_CARD = {
  title: 'Telling the core who is congested',
  question: 'Every change of level must be reported for each session in the cell. One message each, or a few for all?',
  labels: ['Aggregation off', 'Aggregation on'] as Pair<string>,
};

/** What has been sent since the story began. */
export interface Tally {
  readonly reports: number;
  /** Messages: a session's first report, a later one that went alone, and several together. */
  readonly first: number;
  readonly single: number;
  readonly aggregated: number;
}

export function messagesIn({ first, single, aggregated }: Tally): number {
  return first + single + aggregated;
}

export interface Trial {
  /** Null with aggregation off. */
  readonly maxDelayMs: number | null;
  /** One for each second, from 0 to the end. */
  readonly frames: readonly Tally[];
  readonly total: Tally;
  readonly meanWaitMs: number;
  readonly longestWaitMs: number;
}

export interface AggregationStory extends Omit<Narration, 'keySecond'> {
  readonly seed: number;
  readonly seconds: number;
  readonly frameSeconds: number;
  /** Off, then on with the shipped delay limit. */
  readonly sides: Pair<Trial>;
  /** Off, then on with each of several delay limits. */
  readonly trials: readonly Trial[];
}
