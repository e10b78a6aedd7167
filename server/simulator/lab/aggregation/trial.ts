import { Batcher } from '@/server/diameter/np/batcher';
import type { Trial } from '@/server/services/schemas/aggregation';
import { npSettingsSchema } from '@/server/services/schemas/np';
import { SECOND } from '../../model/agenda';
import { fractionOf } from '../../model/random';
import type { News } from './news';

export const PCRFS = 3;
export const SHIPPED = npSettingsSchema.parse({});

/** Passes the news through the RCAF's own batcher. What still waits at the end is sent, and counts in the last second. */
export function tryBatching(news: readonly News[], seconds: number, maxDelayMs: number | null): Trial {
  const batcher = new Batcher<News>(maxDelayMs ?? 0);
  const total = { reports: 0, first: 0, single: 0, aggregated: 0 };
  const frames: Trial['total'][] = [];
  let [now, waitedMs, longestWaitMs] = [0, 0, 0];

  const sendBefore = (time: number): void => {
    for (let dueAt = batcher.nextDueAt; dueAt !== undefined && Math.max(now, dueAt) < time; dueAt = batcher.nextDueAt) {
      now = Math.max(now, dueAt);
      while (frames.length < Math.min(seconds, now / SECOND)) frames.push({ ...total });
      for (const batch of batcher.takeDue(now)) {
        total[batch[0]?.isFirst ? 'first' : batch.length > 1 ? 'aggregated' : 'single'] += 1;
        total.reports += batch.length;
        for (const { at } of batch) {
          waitedMs += now - at;
          longestWaitMs = Math.max(longestWaitMs, now - at);
        }
      }
    }
    now = time;
  };
  for (const each of news) {
    sendBefore(each.at);
    const maxReports = each.isFirst || maxDelayMs === null ? 1 : SHIPPED.maxReports;
    batcher.add(each.key, each, { name: `PCRF ${Math.floor(fractionOf(each.key) * PCRFS)}`, maxReports }, now);
  }
  sendBefore(Infinity);
  while (frames.length <= seconds) frames.push({ ...total });
  return { maxDelayMs, frames, total, meanWaitMs: waitedMs / Math.max(1, total.reports), longestWaitMs };
}
