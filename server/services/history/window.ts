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
