import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';

export type ThreadMessage<Outcome> =
  { readonly progress: number } | { readonly question: string } | { readonly outcome: Outcome };

const PROGRESS_STEP = 0.005;

const post = (message: ThreadMessage<unknown>): void => parentPort?.postMessage(message);

/** The worker's side of `runInThread`. */
export async function serveJob(work: (data: never, onProgress: (share: number) => void) => unknown): Promise<void> {
  let told = 0;
  const outcome = await work(workerData as never, (progress) => {
    if (progress >= told + PROGRESS_STEP) post({ progress: (told = progress) });
  });
  post({ outcome });
}

/** One question at a time. */
export async function askParent(question: string): Promise<string> {
  if (!parentPort) throw new Error('Only a worker has a parent to ask');
  post({ question });
  const [answer] = (await once(parentPort, 'message')) as [string];
  return answer;
}
