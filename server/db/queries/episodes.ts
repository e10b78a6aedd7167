import type { DecisionKind } from '@/server/engine';
import type { Db } from '../client';
import { bucketOf } from './buckets';

/** From is included, to is not. */
export interface CellSpan {
  readonly cell: string;
  readonly from: number;
  readonly to: number;
}

export interface ServiceCount {
  readonly service: string;
  readonly kind: DecisionKind;
  readonly count: number;
}

export async function countByService(
  db: Db,
  { cell, from, to, critical }: Omit<CellSpan, 'cell'> & { cell?: string; critical?: boolean },
  kinds: readonly DecisionKind[],
): Promise<ServiceCount[]> {
  const groups = await db.decision.groupBy({
    by: ['service', 'kind'],
    where: { cell, critical, kind: { in: [...kinds] }, at: { gte: new Date(from), lt: new Date(to) } },
    _count: true,
  });
  return groups.map(({ service, kind, _count }) => ({ service, kind: kind as DecisionKind, count: _count }));
}

export interface PeakBucket {
  readonly at: number;
  readonly dlPct: number;
  readonly ulPct: number;
  readonly level: number;
  readonly dlModelled: boolean;
  readonly ulModelled: boolean;
}

/** The highest load in each bucket that holds a sample. */
export function peaksOverTime(db: Db, { cell, from, to }: CellSpan, bucketMs: number): Promise<PeakBucket[]> {
  return db.$queryRaw`
    SELECT (extract(epoch FROM ${bucketOf(bucketMs)}) * 1000)::float8 AS at, max(level)::int AS level,
           max(dl_pct) AS "dlPct", bool_or(dl_modelled) AS "dlModelled",
           max(ul_pct) AS "ulPct", bool_or(ul_modelled) AS "ulModelled"
    FROM sample WHERE cell = ${cell} AND at >= ${new Date(from)} AND at < ${new Date(to)} GROUP BY 1 ORDER BY 1`;
}

/** Null where no sample is left of the span. */
export async function peakLoadPct(db: Db, { cell, from, to }: CellSpan): Promise<number | null> {
  const { _max: highest } = await db.sample.aggregate({
    where: { cell, at: { gte: new Date(from), lt: new Date(to) } },
    _max: { dlPct: true, ulPct: true },
  });
  return highest.dlPct === null ? null : Math.max(highest.dlPct, highest.ulPct ?? 0);
}
