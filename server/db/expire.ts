import { DAY_MS } from '@/lib/time';
import type { Db } from './client';
import { Prisma } from './generated/client';
import { deleteInSteps } from './history/delete-in-steps';
import { dropPartition, listPartitions, type Partition } from './history/partitions';
import { trimSeries } from './history/roll-up';
import { floorTo } from './history/spans';

const RECEIPT_LIFETIME_MS = DAY_MS;
/** An imported file may be years old and still wanted, so its samples go with their import instead. */
const REPORTED = Prisma.sql`import_id = 0`;
const IMPORTED = Prisma.sql`import_id > 0`;

/** History goes a whole day at a time, once all of that day is older than the retention. */
export async function expireHistory(db: Db, now: number, retentionMs: number, signal?: AbortSignal): Promise<void> {
  const deleteBefore = (table: string, cutoff: number, column = 'at', among = Prisma.sql`true`): Promise<void> =>
    deleteInSteps(
      db,
      { table, column, among: Prisma.sql`${among} AND ${Prisma.raw(column)} < ${new Date(cutoff)}` },
      signal,
    );
  const day = floorTo(now - retentionMs, DAY_MS);

  const decisions = expiredOf(await listPartitions(db, 'decision'), day);
  await trimSeries(db, decisions.horizon, signal);
  for (const partition of decisions.expired) if (!signal?.aborted) await dropPartition(db, 'decision', partition);
  await deleteBefore('decision_rest', decisions.horizon);

  const samples = expiredOf(await listPartitions(db, 'sample'), day);
  for (const partition of samples.expired) {
    if (signal?.aborted || (await dropPartition(db, 'sample', partition, IMPORTED))) continue;
    await deleteBefore(partition.name, samples.horizon, 'at', REPORTED);
  }
  for (const table of ['sample_rest', 'network_load', 'network_load_fine'])
    await deleteBefore(table, samples.horizon, 'at', REPORTED);

  for (const table of ['cell_event', 'gateway_action']) await deleteBefore(table, day);
  await deleteBefore('alarm', day, 'cleared_at');
  await deleteBefore('receipt', now - RECEIPT_LIFETIME_MS);
}

/** A partition of several days stays whole until its last day has expired, and so holds the horizon back. */
function expiredOf(partitions: readonly Partition[], day: number): { expired: Partition[]; horizon: number } {
  const horizon = Math.min(day, partitions.find(({ to }) => to > day)?.from ?? day);
  return { expired: partitions.filter(({ to }) => to <= day), horizon };
}
