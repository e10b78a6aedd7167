import type { Db } from '../client';
import { Prisma } from '../generated/client';
import { bucketOf } from './buckets';

export interface LoadBucket {
  readonly at: number;
  /** The highest in the bucket: an average would hide the peak that caused a drop. */
  readonly dlPct: number;
  readonly ulPct: number;
  /** Over all samples, each by its busier direction. */
  readonly meanPct: number;
  readonly level: number;
  readonly dlModelled: boolean;
  readonly ulModelled: boolean;
}

/** Only buckets that hold a sample. Without a cell, over the whole network. */
export async function loadOverTime(
  db: Db,
  query: { cell?: string; from: number; bucketMs: number },
): Promise<LoadBucket[]> {
  const rows = await db.$queryRaw<(Omit<LoadBucket, 'at'> & { bucket: Date })[]>`
    SELECT ${bucketOf(query.bucketMs)} AS bucket, max(dl_pct) AS "dlPct", max(ul_pct) AS "ulPct",
           avg(greatest(dl_pct, ul_pct)) AS "meanPct", max(level)::int AS level,
           bool_or(dl_modelled) AS "dlModelled", bool_or(ul_modelled) AS "ulModelled"
    FROM sample
    WHERE at >= ${new Date(query.from)} ${query.cell === undefined ? Prisma.empty : Prisma.sql`AND cell = ${query.cell}`}
    GROUP BY 1 ORDER BY 1`;
  return rows.map(({ bucket, ...rest }) => ({ at: bucket.getTime(), ...rest }));
}
