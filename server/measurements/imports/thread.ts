import { InputError } from '@/lib/input-error';
import type { Db } from '@/server/db/client';
import { codeOf } from '@/server/db/embedded/errors';
import { fromJson } from '@/server/db/json';
import type { Understanding } from '@/server/services/measurements/imports-port';
import type { Mapping } from '@/server/services/schemas/mapping';
import { spawnWorker } from '@/server/workers/spawn';
import type { Message, Task } from './import.worker';
import type { StoreTask } from './store';
import type { SurveyTask } from './understand';

/** A file that needs more ends its thread, not the server. */
const HEAP_LIMITS = { maxOldGenerationSizeMb: 512, maxYoungGenerationSizeMb: 24 };

interface Oversight {
  readonly signal: AbortSignal;
  readonly onProgress: (share: number) => void;
}

export async function surveyInThread(
  db: Db,
  task: Omit<SurveyTask, 'saved'>,
  oversight: Oversight,
): Promise<Understanding> {
  const saved = (await db.savedMapping.findMany()).map((row) => ({ ...row, mapping: fromJson<Mapping>(row.mapping) }));
  return (await inThread({ survey: { ...task, saved } }, oversight)) as Understanding;
}

export async function storeInThread(store: StoreTask, oversight: Oversight): Promise<void> {
  await inThread({ store }, oversight);
}

/** Ending the thread closes its connections, which undoes whatever it has not committed. */
async function inThread(task: Task, { signal, onProgress }: Oversight): Promise<unknown> {
  signal.throwIfAborted();
  const worker = spawnWorker('measurements/imports/import', { workerData: task, resourceLimits: HEAP_LIMITS });
  const halt = (): void => void worker.terminate();
  signal.addEventListener('abort', halt);
  try {
    return await new Promise((resolve, reject) => {
      worker.on('message', (message: Message) => {
        if ('progress' in message) onProgress(message.progress);
        else if ('refusal' in message) reject(new InputError(message.refusal));
        else resolve(message.result);
      });
      worker.on('error', (error: Error) => {
        const tooBig = codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
        reject(tooBig ? new InputError('The file takes too much memory to read. Split it.') : error);
      });
      worker.on('exit', () => reject(new Error('The thread was stopped before it had a result')));
    });
  } finally {
    signal.removeEventListener('abort', halt);
    await worker.terminate();
  }
}
