import type { Logger } from 'pino';
import { MINUTE_MS } from '@/lib/time';
import type { Db } from '@/server/db/client';
import { expireHistory } from '@/server/db/expire';
import { repeat } from './repeat';

/** Expires old history now and then every minute. The result stops it. */
export function startHousekeeping(db: Db, retentionMs: number, logger: Logger): () => Promise<void> {
  return repeat(MINUTE_MS, (stopping) =>
    expireHistory(db, Date.now(), retentionMs, stopping).catch((error: unknown) =>
      logger.warn({ err: error }, 'Could not expire old history'),
    ),
  );
}
