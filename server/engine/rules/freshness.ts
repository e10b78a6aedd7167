import type { Ignored } from '../schemas/result';
import type { CellState, Load } from '../state/model';
import type { Network } from '../state/network';
import { hasOwnThrottles } from './throttling';

/** Two machines' clocks may differ by this much. */
const CLOCK_SKEW_MS = 60_000;

/** Why a report with this time of measurement must not be acted on, if it must not. */
export function whyIgnored(
  { now, silentAfterMs }: Network,
  { congestion }: CellState,
  measuredAt: number,
): Ignored | undefined {
  if (measuredAt > now + CLOCK_SKEW_MS) return 'IN_THE_FUTURE';
  if (now - measuredAt > silentAfterMs) return 'TOO_OLD';
  const { load } = congestion;
  return load && measuredAt <= (load.measuredAt ?? load.at) ? 'NOT_NEWER' : undefined;
}

/** A measurement sheds once, and only while it is fresh. That matters to a hold, which may run out long after it came. */
export function mayShed({ now, silentAfterMs }: Network, { measuredAt, predatesShedding }: Load): boolean {
  return measuredAt === undefined || (!predatesShedding && now - measuredAt <= silentAfterMs);
}

/** Whether a cell has gone silent while it still bars, throttles or waits on the strength of its last report. */
export function actsOnSilence({ silentAfterMs }: Network, cell: CellState, now: number): boolean {
  const { load, level, holds } = cell.congestion;
  return load !== null && now - load.at > silentAfterMs && (level > 0 || holds.length > 0 || hasOwnThrottles(cell));
}
