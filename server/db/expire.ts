import { DAY_MS } from '@/lib/time';
import type { Db } from './client';
import { Prisma } from './generated/client';

/** Small enough that no delete holds up a commit for long. */
const ROWS_PER_DELETE = 20_000;
const HISTORY_TABLES = ['decision', 'cell_event', 'gateway_action'] as const;
const RECEIPT_LIFETIME_MS = DAY_MS;

export async function expireHistory(db: Db, now: number, retentionMs: number, signal?: AbortSignal): Promise<void> {
  const deleteBefore = async (name: string, cutoff: number, column = 'at', among = Prisma.sql`true`): Promise<void> => {
    const [table, time] = [Prisma.raw(name), Prisma.raw(column)];
    for (let deleted = ROWS_PER_DELETE; deleted === ROWS_PER_DELETE && !signal?.aborted;) {
      deleted = await db.$executeRaw`
        DELETE FROM ${table}
        WHERE ctid = ANY (ARRAY(SELECT ctid FROM ${table} WHERE ${among} AND ${time} < ${new Date(cutoff)} LIMIT ${ROWS_PER_DELETE}))`;
    }
  };
  for (const table of HISTORY_TABLES) await deleteBefore(table, now - retentionMs);
  // An imported file may be years old and still wanted, so its samples go with their import instead.
  for (const table of ['sample', 'network_load'])
    await deleteBefore(table, now - retentionMs, 'at', Prisma.sql`import_id = 0`);
  await deleteBefore('alarm', now - retentionMs, 'cleared_at');
  await deleteBefore('receipt', now - RECEIPT_LIFETIME_MS);
}
