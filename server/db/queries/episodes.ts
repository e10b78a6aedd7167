import type { DecisionKind } from '@/server/engine';
import type { Db } from '../client';
import { decisionCounts } from '../history/counts';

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
  scope: Omit<CellSpan, 'cell'> & { cell?: string; critical?: boolean },
  kinds: readonly DecisionKind[],
): Promise<ServiceCount[]> {
  const counts = await decisionCounts(db, { ...scope, kinds });
  return db.$queryRaw`SELECT service, kind, sum(count)::int AS count FROM (${counts}) AS counts GROUP BY 1, 2`;
}

/** Null where no sample is left of the span. */
export async function peakLoadPct(db: Db, { cell, from, to }: CellSpan): Promise<number | null> {
  const { _max: highest } = await db.sample.aggregate({
    where: { cell, at: { gte: new Date(from), lt: new Date(to) } },
    _max: { dlPct: true, ulPct: true },
  });
  return (highest.dlPct ?? highest.ulPct) === null ? null : Math.max(highest.dlPct ?? 0, highest.ulPct ?? 0);
}
