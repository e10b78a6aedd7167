import { HOUR_MS } from '@/lib/time';
import type { Db } from '../client';
import { Prisma } from '../generated/client';
import { bucketOf } from '../queries/buckets';
import { decisionCounts } from './counts';
import { deleteInSteps } from './delete-in-steps';
import { SORT } from './filter';
import { readSeries, SERIES, type Series } from './series';
import { ceilTo, floorTo, type Span } from './spans';

/** How much one statement counts, when there is much to catch up on. */
const STEP_MS = 6 * HOUR_MS;

/**
 * Counts the buckets that have closed. The engine's time never goes back, so every decision before the stored clock
 * is stored. A bucket is therefore counted once, and a commit pays nothing for it.
 */
export async function rollUpDecisions(db: Db, signal?: AbortSignal): Promise<void> {
  const clock = (await db.installation.findFirst({ select: { clock: true } }))?.clock.getTime() ?? 0;
  const stored = await readSeries(db);
  const first = stored.length < SERIES.length ? await firstDecisionFrom(db, 0) : 0;
  if (first === undefined) return;
  for (const series of SERIES) {
    const closed = floorTo(clock, series.bucketMs);
    const earliest = floorTo(Math.max(first, clock - series.keptMs), series.bucketMs);
    let from = stored.find(({ id }) => id === series.id)?.to;
    if (from === undefined || from < earliest - series.keptMs) from = await begin(db, series, earliest);
    while (from < closed && !signal?.aborted) {
      const next = closed - from > STEP_MS ? ((await firstDecisionFrom(db, from)) ?? closed) : from;
      const to = Math.min(closed, ceilTo(floorTo(next, series.bucketMs) + STEP_MS, series.bucketMs));
      await countSpan(db, series, { from, to });
      from = to;
    }
  }
}

/** Gives up the buckets that are no longer kept, and those that reach back before the horizon. */
export async function trimSeries(db: Db, horizon: number, signal?: AbortSignal): Promise<void> {
  for (const { id, bucketMs, keptMs, from, to } of await readSeries(db)) {
    // Rows go a round after their series gave them up, since a query may just have chosen them.
    const among = Prisma.sql`series = ${id} AND at < ${new Date(from)}`;
    await deleteInSteps(db, { table: 'decision_count', among }, signal);
    const start = ceilTo(Math.max(horizon, to - keptMs), bucketMs);
    if (start > from) await begin(db, { id }, start);
  }
}

/** A series only ever moves forwards. Returns where it now ends. */
async function begin(db: Db, { id }: Pick<Series, 'id'>, at: number): Promise<number> {
  const [row] = await db.$queryRaw<{ end: Date }[]>`
    INSERT INTO decision_series AS kept (id, starts_at, ends_at) VALUES (${id}, ${new Date(at)}, ${new Date(at)})
    ON CONFLICT (id) DO UPDATE SET starts_at = greatest(kept.starts_at, excluded.starts_at),
                                   ends_at = greatest(kept.ends_at, excluded.ends_at)
    RETURNING ends_at AS "end"`;
  return row?.end.getTime() ?? at;
}

async function firstDecisionFrom(db: Db, from: number): Promise<number | undefined> {
  const where = { at: { gte: new Date(from) } };
  return (await db.decision.findFirst({ where, select: { at: true }, orderBy: { at: 'asc' } }))?.at.getTime();
}

/** The series moves on in the statement that counts, so that nothing is counted twice. */
async function countSpan(db: Db, series: Series, span: Span): Promise<void> {
  const { id, byCell, bucketMs } = series;
  await db.$executeRaw`
    WITH moved AS (
      UPDATE decision_series SET ends_at = ${new Date(span.to)}
      WHERE id = ${id} AND ends_at = ${new Date(span.from)} RETURNING id)
    INSERT INTO decision_count (series, at, cell, ${SORT}, count)
    SELECT moved.id, counted.* FROM moved, (
      SELECT ${bucketOf(bucketMs)}, ${Prisma.raw(byCell ? 'cell' : 'null::text')}, ${SORT}, sum(count)
      FROM (${await decisionCounts(db, span, series)}) AS counts GROUP BY 1, 2, ${SORT} ORDER BY 1, 2) AS counted`;
}
