import { expect, test } from 'vitest';
import { messagesIn } from '@/server/services/schemas/aggregation';
import { playAggregation } from '@/server/simulator/lab/aggregation/story';
import { tryBatching } from '@/server/simulator/lab/aggregation/trial';

test('a first report goes at once, and later ones wait for the limit, the newest replacing the rest', () => {
  const news = [100, 1_900, 1_950].map((at, index) => ({ at, key: 'ue', isFirst: index === 0 }));
  const [off, on] = [tryBatching(news, 3, null), tryBatching(news, 3, 200)];
  expect(off.frames.map(messagesIn)).toEqual([0, 1, 3, 3]);
  expect(on.frames.map(messagesIn)).toEqual([0, 1, 1, 2]);
  expect([off.longestWaitMs, on.longestWaitMs, on.meanWaitMs]).toEqual([0, 150, 75]);
});

test("the town's news takes far fewer messages with aggregation, and no report waits past the limit", () => {
  const { sides, trials, seconds } = playAggregation();
  const [off, on] = sides;
  expect(messagesIn(off.total)).toBe(off.total.reports);
  expect(messagesIn(on.total)).toBeLessThan(messagesIn(off.total) / 5);
  for (const { total, frames, longestWaitMs, maxDelayMs } of trials) {
    expect([total.first, frames.length, frames.at(-1)]).toEqual([off.total.first, seconds + 1, total]);
    expect(longestWaitMs).toBeLessThanOrEqual(maxDelayMs ?? 0);
  }
});
