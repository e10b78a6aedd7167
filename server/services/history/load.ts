import { loadOverTime, type LoadBucket, type LoadQuery } from '@/server/db/queries/samples';
import { explainUnrelieved, unrelievedSchema, type Direction } from '@/server/engine';
import type { Context } from '../context';
import type { LoadPeriod, Range } from '../schemas/history';
import { windowAround, windowOf, type TimeWindow } from './window';

const EVENTS_LISTED = 50;

export interface LoadHistory extends TimeWindow {
  /** Samples further apart than this have a gap between them, not a line. */
  readonly gapMs: number;
  readonly buckets: LoadBucket[];
}

export interface LevelChange {
  readonly id: number;
  readonly at: number;
  readonly previousLevel: number;
  readonly level: number;
  readonly loadPct: number;
  readonly direction: Direction;
  readonly unrelieved: string | null;
  /** Where it was not the load that did it. */
  readonly note: string | null;
}

export function loadHistory(context: Context, { range, cell }: { range: Range; cell?: string }): Promise<LoadHistory> {
  return loadIn(context, windowOf(context, range), { cell });
}

/** For any period, such as that of an imported file. */
export function loadBetween(context: Context, { from, to, ...scope }: LoadPeriod): Promise<LoadHistory> {
  return loadIn(context, windowAround(from, to), scope);
}

async function loadIn(
  context: Context,
  window: TimeWindow,
  scope: Pick<LoadQuery, 'cell' | 'importId'>,
): Promise<LoadHistory> {
  const buckets = await loadOverTime(context.db, { ...scope, ...window });
  return { ...window, gapMs: Math.max(context.silentAfterMs, 2 * usualStep(buckets)) + window.bucketMs, buckets };
}

/** Hourly samples are not an outage every hour. A few samples say too little of what is usual. */
function usualStep(buckets: readonly LoadBucket[]): number {
  const steps = buckets.slice(1).map(({ at }, index) => at - (buckets[index]?.at ?? at));
  return steps.length < 3 ? 0 : (steps.sort((a, b) => a - b)[steps.length >> 1] ?? 0);
}

/** Newest first. */
export async function levelChanges({ db }: Context, cell: string): Promise<LevelChange[]> {
  const events = await db.cellEvent.findMany({
    where: { cell },
    orderBy: [{ at: 'desc' }, { id: 'desc' }],
    take: EVENTS_LISTED,
  });
  return events.map(({ id, at, previousLevel, level, loadPct, direction, unrelieved, stuckAtLevel, note }) => ({
    id: Number(id),
    at: at.getTime(),
    previousLevel,
    level,
    loadPct,
    note,
    direction: direction === 'UL' ? 'UL' : 'DL',
    unrelieved: unrelieved && explainUnrelieved(unrelievedSchema.parse(unrelieved), stuckAtLevel ?? level),
  }));
}
