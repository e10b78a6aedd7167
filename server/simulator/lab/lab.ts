import type { Basics } from '@/server/services/context';
import { ConflictError } from '@/server/services/errors';
import type { JobState, Lab } from '@/server/services/lab-port';
import type { Contender, Pair, RunInputs, RunOutcome, StoryId } from '@/server/services/schemas/lab';
import { spawnWorker } from '@/server/workers/spawn';
import type { WorkerMessage } from './lab-run.worker';
import { sidesOf } from './run';

export const MOST_JOBS = 8;
const ENDINGS_REMEMBERED = 100;
const TIME_LIMIT_MS = 120_000;

interface Job {
  readonly id: string;
  readonly inputs: RunInputs;
  readonly keep: (outcome: RunOutcome) => Promise<void>;
  readonly cancelling: AbortController;
  progress: number;
}

export function openLab({ logger }: Pick<Basics, 'logger'>): Lab {
  return new ThreadedLab((error) => logger.error({ err: error }, 'A Lab run failed'));
}

class ThreadedLab implements Lab {
  readonly edition = 1;
  /** The first is running. */
  private jobs: Job[] = [];
  /** Of the latest runs that left nothing to store. */
  private readonly endings = new Map<string, JobState>();
  private turn: Promise<void> = Promise.resolve();

  constructor(private readonly onError: (error: unknown) => void) {}

  sidesOf(story: StoryId): Pair<Contender> {
    return sidesOf(story);
  }

  submit(id: string, inputs: RunInputs, keep: Job['keep']): void {
    if (this.jobs.some((job) => job.id === id)) return;
    if (this.jobs.length >= MOST_JOBS) {
      throw new ConflictError(`The Lab has ${MOST_JOBS} runs to play already. Try again in a few seconds.`);
    }
    const job = { id, inputs, keep, cancelling: new AbortController(), progress: 0 };
    this.endings.delete(id);
    this.jobs.push(job);
    this.turn = this.turn.then(() => this.work(job));
  }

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
  }

  async stop(): Promise<void> {
    for (const { id } of this.jobs) this.cancel(id);
    await this.turn;
  }

  private async work(job: Job): Promise<void> {
    const { signal } = job.cancelling;
    try {
      signal.throwIfAborted();
      await job.keep(await playInThread(job));
      this.end(job);
    } catch (error) {
      if (signal.aborted) return;
      this.onError(error);
      this.end(job, { state: 'failed', message: "The run could not be finished. The server's log has the details." });
    }
  }

  private end(job: Job, ending?: JobState): void {
    this.jobs = this.jobs.filter((other) => other !== job);
    if (ending) this.endings.set(job.id, ending);
    for (const id of [...this.endings.keys()].slice(0, -ENDINGS_REMEMBERED)) this.endings.delete(id);
  }
}

async function playInThread(job: Job): Promise<RunOutcome> {
  const worker = spawnWorker('simulator/lab/lab-run', { workerData: job.inputs });
  const halt = (): void => void worker.terminate();
  const timer = setTimeout(halt, TIME_LIMIT_MS);
  job.cancelling.signal.addEventListener('abort', halt);
  try {
    return await new Promise((resolve, reject) => {
      worker.on('message', (message: WorkerMessage) => {
        if ('outcome' in message) resolve(message.outcome);
        else job.progress = message.progress;
      });
      worker.on('error', reject);
      worker.on('exit', () => reject(new Error('The thread was stopped before it had an outcome')));
    });
  } finally {
    clearTimeout(timer);
    await worker.terminate();
  }
}
