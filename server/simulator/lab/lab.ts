import { MINUTE_MS } from '@/lib/time';
import type { Basics } from '@/server/services/context';
import type { Lab } from '@/server/services/lab/port';
import type { AggregationStory } from '@/server/services/schemas/aggregation';
import type { FallbackStory } from '@/server/services/schemas/fallback-story';
import type { Contender, Pair, RunInputs, RunOutcome, StoryId } from '@/server/services/schemas/lab';
import type { LearningStory } from '@/server/services/schemas/learning-story';
import { RunQueue } from '../jobs/queue';
import { runInThread } from '../jobs/run-in-thread';
import { ThreadedWhatIfs } from '../what-if/what-ifs';
import { playFallback } from './fallback/story';
import { playLearning } from './learning/story';
import { sidesOf } from './run';

const TIME_LIMIT_MS = 2 * MINUTE_MS;

export function openLab({ logger }: Pick<Basics, 'logger'>): Lab {
  return new ThreadedLab((error) => logger.error({ err: error }, 'A Lab run failed'));
}

class ThreadedLab extends RunQueue implements Lab {
  readonly edition = 1;
  readonly whatIfs: ThreadedWhatIfs;
  private readonly closing = new AbortController();
  private aggregationStory: Promise<AggregationStory> | undefined;
  private fallbackStory: FallbackStory | undefined;
  private learningStory: LearningStory | undefined;

  constructor(onError: (error: unknown) => void) {
    super(onError);
    this.whatIfs = new ThreadedWhatIfs(onError);
  }

  aggregation(): Promise<AggregationStory> {
    const job = {
      data: undefined,
      signal: this.closing.signal,
      onProgress: () => undefined,
      timeLimitMs: TIME_LIMIT_MS,
    };
    return (this.aggregationStory ??= runInThread<AggregationStory>('simulator/lab/aggregation', job).catch(
      (error: unknown) => {
        this.aggregationStory = undefined;
        throw error;
      },
    ));
  }

  /** A few thousand packets are too little work for a thread. */
  learning(): LearningStory {
    return (this.learningStory ??= playLearning());
  }

  fallback(): FallbackStory {
    return (this.fallbackStory ??= playFallback());
  }

  sidesOf(story: StoryId): Pair<Contender> {
    return sidesOf(story);
  }

  submit(id: string, inputs: RunInputs, keep: (outcome: RunOutcome) => Promise<void>): void {
    this.enqueue(id, async (turn) => {
      await keep(await runInThread('simulator/lab/lab-run', { ...turn, data: inputs, timeLimitMs: TIME_LIMIT_MS }));
    });
  }

  override async stop(): Promise<void> {
    this.closing.abort();
    await Promise.all([super.stop(), this.whatIfs.stop()]);
  }
}
