import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '@/lib/input-error';
import { pacedByPressure } from '@/server/workers/pressure';
import type { StoreTask } from './store';
import { understand, type SurveyTask } from './understand';

export type Task = { readonly survey: SurveyTask } | { readonly store: StoreTask };
export type Message = { readonly progress: number } | { readonly result: unknown } | { readonly refusal: string };

const post = (message: Message): void => parentPort?.postMessage(message);

const pace = pacedByPressure();
let percent = 0;
function onProgress(share: number): void {
  pace();
  if (Math.floor(share * 100) <= percent) return;
  percent = Math.floor(share * 100);
  post({ progress: percent / 100 });
}

async function perform(task: Task): Promise<unknown> {
  if ('survey' in task) return understand(task.survey, onProgress);
  const { storeFile } = await import('./store');
  return storeFile(task.store, onProgress);
}

try {
  post({ result: await perform(workerData as Task) });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  post({ refusal: error.message });
}
