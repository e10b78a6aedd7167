import type { Logger } from 'pino';
import { MINUTE_MS, SECOND_MS } from '@/lib/time';
import type { Db } from '@/server/db/client';
import { expireHistory } from '@/server/db/expire';
import { makePartitions } from '@/server/db/history/partitions';
import { rollUpDecisions } from '@/server/db/history/roll-up';
import { repeat } from './repeat';

const ROUND_EVERY_MS = 10 * SECOND_MS;
const ROUNDS_PER_TIDYING = MINUTE_MS / ROUND_EVERY_MS;

/** Keeps history partitioned, rolled up and within its retention, starting now. The result stops it. */
export function startHousekeeping(db: Db, retentionMs: number, logger: Logger): () => Promise<void> {
  const attempt = (what: string, work: Promise<void>): Promise<void> =>
    work.catch((error: unknown) => logger.warn({ err: error }, `Could not ${what}`));
  let round = 0;
  return repeat(ROUND_EVERY_MS, async (stopping) => {
    if (round++ % ROUNDS_PER_TIDYING === 0) {
      await attempt('partition the history', makePartitions(db, Date.now(), retentionMs));
      if (!stopping.aborted) await attempt('expire old history', expireHistory(db, Date.now(), retentionMs, stopping));
    }
    if (!stopping.aborted) await attempt('roll up the history', rollUpDecisions(db, stopping));
  });
}
