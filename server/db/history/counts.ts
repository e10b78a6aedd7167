import type { Db } from '../client';
import { Prisma } from '../generated/client';
import { matching, SORT, spanOf, type DecisionFilter } from './filter';
import { cover, readSeries, type Piece } from './series';
import { within } from './spans';

/** What the rows must still tell apart. */
interface Detail {
  readonly byCell?: boolean;
  readonly bucketMs?: number;
}

/**
 * A query whose rows (`at`, `cell`, the sort and a `count`) add up to exactly the decisions that match. They come from
 * the coarsest rollups that fit, and from the decisions themselves where none does.
 */
export async function decisionCounts(db: Db, filter: DecisionFilter, detail: Detail = {}): Promise<Prisma.Sql> {
  const { byCell = false, bucketMs = 0 } = detail;
  const needsCells = byCell || filter.cell !== undefined;
  const stored = filter.ue === undefined && filter.id === undefined ? await readSeries(db) : [];
  const fitting = stored.filter((series) => (series.byCell || !needsCells) && bucketMs % series.bucketMs === 0);
  const rowsOf = ({ series, ...span }: Piece): Prisma.Sql => {
    const where = Prisma.sql`${within(span)} AND ${matching(filter)}`;
    return series === undefined
      ? Prisma.sql`SELECT at, cell, ${SORT}, 1 AS count FROM decision WHERE ${where}`
      : Prisma.sql`SELECT at, cell, ${SORT}, count FROM decision_count WHERE series = ${series} AND ${where}`;
  };
  const span = spanOf(filter);
  const pieces = span.from < span.to ? cover(span, fitting) : [{ ...span, series: undefined }];
  return Prisma.join(pieces.map(rowsOf), ' UNION ALL ');
}
