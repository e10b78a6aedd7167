import type { Contender, Pair, RunInputs, RunOutcome, StoryId } from './schemas/lab';

export type JobState =
  | { readonly state: 'waiting'; readonly ahead: number }
  | { readonly state: 'running'; readonly progress: number }
  | { readonly state: 'cancelled' }
  | { readonly state: 'failed'; readonly message: string };

/** Plays runs one at a time, each in a thread of its own with a private engine. */
export interface Lab {
  /** Changes when the same inputs would give another outcome, so that an older run is not taken for a new one. */
  readonly edition: number;
  sidesOf(story: StoryId): Pair<Contender>;
  /** Does nothing if that run is under way already. Throws a ConflictError when too many are waiting. */
  submit(id: string, inputs: RunInputs, keep: (outcome: RunOutcome) => Promise<void>): void;
  /** Undefined once its outcome has been kept. */
  stateOf(id: string): JobState | undefined;
  cancel(id: string): void;
  stop(): Promise<void>;
}
