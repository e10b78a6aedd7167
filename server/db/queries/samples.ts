import { MINUTE_MS } from '@/lib/time';
import type { Db } from '../client';
import { Prisma } from '../generated/client';
import { within } from '../history/spans';
import { bucketOf } from './buckets';

/** The width of the rows of `network_load`. */
const SUMMARY_MS = 10 * MINUTE_MS;

export interface LoadBucket {
  readonly at: number;
  /** The highest in the bucket: an average would hide the peak that caused a drop. Null where nobody knows. */
  readonly dlPct: number | null;
  readonly ulPct: number | null;
  /** Over all samples, each by its busier direction. */
  readonly meanPct: number;
  /** Null where its samples went to history only. */
  readonly level: number | null;
  readonly dlModelled: boolean;
  readonly ulModelled: boolean;
}

export interface LoadQuery {
  /** Left out, the whole network. */
  readonly cell?: string | undefined;
  readonly importId?: number | undefined;
  readonly from: number;
  readonly to: number;
  /** For the whole network, a multiple of ten seconds. */
  readonly bucketMs: number;
}

/** Only buckets that hold a load. */
export async function loadOverTime(db: Db, { cell, importId, from, to, bucketMs }: LoadQuery): Promise<LoadBucket[]> {
  const summary = bucketMs % SUMMARY_MS === 0 ? 'network_load' : 'network_load_fine';
  const [table, mean] =
    cell === undefined ? [summary, 'sum(peak_sum) / sum(samples)'] : ['sample', 'avg(greatest(dl_pct, ul_pct))'];
  const source = importId === undefined ? Prisma.sql`true` : Prisma.sql`import_id = ${importId}`;
  const scope = cell === undefined ? source : Prisma.sql`cell = ${cell}`;
  const rows = await db.$queryRaw<(Omit<LoadBucket, 'at'> & { bucket: Date })[]>`
    SELECT ${bucketOf(bucketMs)} AS bucket, max(dl_pct) AS "dlPct", max(ul_pct) AS "ulPct",
           ${Prisma.raw(mean)} AS "meanPct", max(level)::int AS level,
           bool_or(dl_modelled AND dl_pct IS NOT NULL) AS "dlModelled",
           bool_or(ul_modelled AND ul_pct IS NOT NULL) AS "ulModelled"
    FROM ${Prisma.raw(table)}
    WHERE ${scope} AND ${within({ from, to })} AND greatest(dl_pct, ul_pct) IS NOT NULL
    GROUP BY 1 ORDER BY 1`;
  return rows.map(({ bucket, ...rest }) => ({ at: bucket.getTime(), ...rest }));
}
