import { setTimeout as sleep } from 'node:timers/promises';

/** Runs `work` now, and again after each rest. It must handle its own errors. The result stops it and waits for it. */
export function repeat(restMs: number, work: (stopping: AbortSignal) => Promise<void>): () => Promise<void> {
  const stop = new AbortController();
  const running = (async () => {
    while (!stop.signal.aborted) {
      await work(stop.signal);
      await sleep(restMs, undefined, { signal: stop.signal }).catch(() => undefined);
    }
  })();
  return () => {
    stop.abort();
    return running;
  };
}
