import { setTimeout as sleep } from 'node:timers/promises';

const LONGEST_WAIT_MS = 6;
const LULL_MS = 2;
const ENOUGH_COMMANDS = 16;

/**
 * A commit of two commands costs nearly as much as one of twenty. So while calls keep trickling in, the next commit
 * waits a few milliseconds for more of them. It stops at the first lull, as the callers may all be waiting already.
 */
export async function gather(
  queue: { readonly depth: number },
  wait = (ms: number): Promise<void> => sleep(ms),
): Promise<void> {
  const until = performance.now() + LONGEST_WAIT_MS;
  for (let seen = 0; queue.depth > seen && queue.depth < ENOUGH_COMMANDS && performance.now() < until;) {
    seen = queue.depth;
    await wait(LULL_MS);
  }
}
