import { loadOverTime, type LoadBucket } from '@/server/db/queries/samples';
import { explainUnrelieved, unrelievedSchema, type Direction } from '@/server/engine';
import type { Context } from '../context';
import type { Range } from '../schemas/history';
import { windowOf, type TimeWindow } from './window';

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
}

export async function loadHistory(
  context: Context,
  { range, cell }: { range: Range; cell?: string },
): Promise<LoadHistory> {
  const window = windowOf(context, range);
  const buckets = await loadOverTime(context.db, { cell, from: window.from, bucketMs: window.bucketMs });
  return { ...window, gapMs: context.silentAfterMs + window.bucketMs, buckets };
}

/** Newest first. */
export async function levelChanges({ db }: Context, cell: string): Promise<LevelChange[]> {
  const events = await db.cellEvent.findMany({
    where: { cell },
    orderBy: [{ at: 'desc' }, { id: 'desc' }],
    take: EVENTS_LISTED,
  });
  return events.map(({ id, at, previousLevel, level, loadPct, direction, unrelieved, stuckAtLevel }) => ({
    id: Number(id),
    at: at.getTime(),
    previousLevel,
    level,
    loadPct,
    direction: direction === 'UL' ? 'UL' : 'DL',
    unrelieved: unrelieved && explainUnrelieved(unrelievedSchema.parse(unrelieved), stuckAtLevel ?? level),
  }));
}
