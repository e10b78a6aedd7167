import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { MINUTE_MS } from '@/lib/time';
import type { Db } from '@/server/db/client';
import { expireHistory } from '@/server/db/expire';

/** Expires old history now and then every minute. The result stops it. */
export function startHousekeeping(db: Db, retentionMs: number, logger: Logger): () => Promise<void> {
  const stop = new AbortController();
  const running = (async () => {
    while (!stop.signal.aborted) {
      await expireHistory(db, Date.now(), retentionMs, stop.signal).catch((error: unknown) =>
        logger.warn({ err: error }, 'Could not expire old history'),
      );
      await sleep(MINUTE_MS, undefined, { signal: stop.signal }).catch(() => undefined);
    }
  })();
  return () => {
    stop.abort();
    return running;
  };
}
