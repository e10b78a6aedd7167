import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '@/lib/time';
import type { Db } from '../client';
import { ceilTo, floorTo, type Span } from './spans';

/** Counts of decisions, by sort, in buckets of one width. */
export interface Series {
  /** It is stored, so a change of width or of `byCell` takes a new one. */
  readonly id: number;
  readonly byCell: boolean;
  readonly bucketMs: number;
  /** Fine buckets serve only the short ranges, which end now. */
  readonly keptMs: number;
}

/** With the time for which it is complete. */
export type StoredSeries = Series & Span;

/** Each can be made from those before it. */
export const SERIES: readonly Series[] = [
  { id: 1, byCell: true, bucketMs: MINUTE_MS, keptMs: 2 * HOUR_MS },
  { id: 2, byCell: true, bucketMs: 10 * MINUTE_MS, keptMs: 25 * HOUR_MS },
  { id: 3, byCell: true, bucketMs: HOUR_MS, keptMs: 8 * DAY_MS },
  { id: 4, byCell: true, bucketMs: 6 * HOUR_MS, keptMs: Infinity },
  { id: 5, byCell: true, bucketMs: DAY_MS, keptMs: Infinity },
  { id: 6, byCell: true, bucketMs: 4 * DAY_MS, keptMs: Infinity },
  { id: 7, byCell: true, bucketMs: 16 * DAY_MS, keptMs: Infinity },
  { id: 8, byCell: false, bucketMs: 10 * SECOND_MS, keptMs: 2 * HOUR_MS },
  { id: 9, byCell: false, bucketMs: MINUTE_MS, keptMs: 7 * HOUR_MS },
  { id: 10, byCell: false, bucketMs: 10 * MINUTE_MS, keptMs: 25 * HOUR_MS },
  { id: 11, byCell: false, bucketMs: HOUR_MS, keptMs: Infinity },
  { id: 12, byCell: false, bucketMs: 6 * HOUR_MS, keptMs: Infinity },
];

export interface Piece extends Span {
  /** Undefined where only the decisions themselves will do. */
  readonly series: number | undefined;
}

/** Those with the fewest rows first. */
export async function readSeries(db: Db): Promise<StoredSeries[]> {
  const rows = await db.decisionSeries.findMany();
  return SERIES.toReversed().flatMap((series) => {
    const row = rows.find(({ id }) => id === series.id);
    return row ? [{ ...series, from: row.startsAt.getTime(), to: row.endsAt.getTime() }] : [];
  });
}

/** Cuts a span into whole buckets of the first series that has them, and does the same with what is left at each end. */
export function cover(span: Span, [first, ...rest]: readonly StoredSeries[]): Piece[] {
  if (span.from >= span.to) return [];
  if (!first) return [{ from: span.from, to: span.to, series: undefined }];
  const from = Math.max(first.from, ceilTo(span.from, first.bucketMs));
  const to = Math.min(first.to, floorTo(span.to, first.bucketMs));
  if (from >= to) return cover(span, rest);
  return [
    ...cover({ from: span.from, to: from }, rest),
    { from, to, series: first.id },
    ...cover({ from: to, to: span.to }, rest),
  ];
}
