import { DAY_MS, MINUTE_MS } from '@/lib/time';
import type { Context } from '../context';
import { RANGES, type Range } from '../schemas/history';

/** Whole buckets, of which the last holds the present. */
export interface TimeWindow {
  readonly from: number;
  readonly to: number;
  readonly bucketMs: number;
}

export function windowOf({ runtime }: Context, range: Range): TimeWindow {
  const { spanMs, bucketMs } = RANGES[range];
  const to = (Math.floor(runtime.now() / bucketMs) + 1) * bucketMs;
  return { from: to - spanMs, to, bucketMs };
}

const MOST_BUCKETS = 400;
const BUCKETS_MS = [1 / 6, 1, 5, 10, 30, 60, 180, 360, 1_440].map((minutes) => Math.round(minutes * MINUTE_MS));

/** Whole buckets that hold both ends. */
export function windowAround(from: number, to: number): TimeWindow {
  const least = (to - from) / MOST_BUCKETS;
  const bucketMs = BUCKETS_MS.find((ms) => ms >= least) ?? Math.ceil(least / DAY_MS) * DAY_MS;
  return { from: Math.floor(from / bucketMs) * bucketMs, to: (Math.floor(to / bucketMs) + 1) * bucketMs, bucketMs };
}
