import { formatDuration } from '@/lib/time';
import { ConflictError } from '@/server/services/errors';
import { spawnWorker } from '@/server/workers/spawn';
import type { ThreadMessage } from './in-thread';
import type { Turn } from './queue';

interface ThreadJob extends Turn {
  readonly data: unknown;
  readonly timeLimitMs: number;
  readonly answer?: (question: string) => Promise<string>;
}

/** Runs a worker that calls `serveJob`. The thread has ended by the time this settles. */
export async function runInThread<Outcome>(name: string, job: ThreadJob): Promise<Outcome> {
  const { data, timeLimitMs, answer, signal, onProgress } = job;
  const worker = spawnWorker(name, { workerData: data });
  let timer: NodeJS.Timeout | undefined;
  signal.addEventListener('abort', () => void worker.terminate());
  try {
    return await new Promise((resolve, reject) => {
      const tooLong = new ConflictError(`The run was stopped after ${formatDuration(timeLimitMs)}.`);
      timer = setTimeout(() => reject(tooLong), timeLimitMs);
      worker.on('message', (message: ThreadMessage<Outcome>) => {
        if ('outcome' in message) resolve(message.outcome);
        else if ('progress' in message) onProgress(message.progress);
        else answer?.(message.question).then((text) => worker.postMessage(text), reject);
      });
      worker.on('error', reject);
      worker.on('exit', () => reject(new Error('The thread was stopped before it had an outcome')));
    });
  } finally {
    clearTimeout(timer);
    await worker.terminate();
  }
}
