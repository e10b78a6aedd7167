import { ConflictError } from '@/server/services/errors';
import type { Jobs, JobState } from '@/server/services/lab/port';

export const MOST_JOBS = 8;
const ENDINGS_REMEMBERED = 100;
const UNFORESEEN = "The run could not be finished. The server's log has the details.";

export interface Turn {
  readonly signal: AbortSignal;
  readonly onProgress: (share: number) => void;
}

interface Job {
  readonly id: string;
  readonly work: (turn: Turn) => Promise<void>;
  readonly cancelling: AbortController;
  /** Called once, when nothing of its work is running or ever will be. */
  readonly onEnd: (() => void) | undefined;
  hasBegun: boolean;
  progress: number;
}

/** Does jobs one at a time. A job that throws a ConflictError has its message shown; other faults are only logged. */
export class RunQueue implements Jobs {
  /** The first is running. */
  private jobs: Job[] = [];
  /** Of the latest runs that left nothing to store. */
  private readonly endings = new Map<string, JobState>();
  private turn: Promise<void> = Promise.resolve();

  constructor(private readonly onError: (error: unknown) => void) {}

  stateOf(id: string): JobState | undefined {
    const ahead = this.jobs.findIndex((job) => job.id === id);
    const job = this.jobs[ahead];
    if (!job) return this.endings.get(id);
    return ahead > 0 ? { state: 'waiting', ahead } : { state: 'running', progress: job.progress };
  }

  cancel(id: string): void {
    const job = this.jobs.find((each) => each.id === id);
    if (!job) return;
    job.cancelling.abort();
    this.end(job, { state: 'cancelled' });
    if (!job.hasBegun) job.onEnd?.();
  }

  async stop(): Promise<void> {
    for (const { id } of this.jobs) this.cancel(id);
    await this.turn;
  }

  protected enqueue(id: string, work: Job['work'], onEnd?: () => void): void {
    if (this.jobs.some((job) => job.id === id)) return;
    if (this.jobs.length >= MOST_JOBS) {
      throw new ConflictError(`The Lab has ${MOST_JOBS} runs to play already. Try again in a few seconds.`);
    }
    const job = { id, work, onEnd, cancelling: new AbortController(), hasBegun: false, progress: 0 };
    this.endings.delete(id);
    this.jobs.push(job);
    this.turn = this.turn.then(() => (job.cancelling.signal.aborted ? undefined : this.work(job)));
  }

  private async work(job: Job): Promise<void> {
    const { signal } = job.cancelling;
    job.hasBegun = true;
    try {
      await job.work({ signal, onProgress: (share) => (job.progress = share) });
      this.end(job);
    } catch (error) {
      if (signal.aborted) return;
      const isForeseen = error instanceof ConflictError;
      if (!isForeseen) this.onError(error);
      this.end(job, { state: 'failed', message: isForeseen ? error.message : UNFORESEEN });
    } finally {
      job.onEnd?.();
    }
  }

  private end(job: Job, ending?: JobState): void {
    this.jobs = this.jobs.filter((other) => other !== job);
    if (ending) this.endings.set(job.id, ending);
    for (const id of [...this.endings.keys()].slice(0, -ENDINGS_REMEMBERED)) this.endings.delete(id);
  }
}
