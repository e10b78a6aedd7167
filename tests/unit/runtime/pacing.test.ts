import { afterEach, expect, test, vi } from 'vitest';
import { gather } from '@/server/runtime/gather';
import { gaugePressure, pacedByPressure } from '@/server/workers/pressure';

afterEach(() => void vi.restoreAllMocks());

test('a worker rests four times as long as it worked, but only while commits take over a quarter of the time', () => {
  let now = 0;
  const rests: number[] = [];
  const committed = gaugePressure(() => now);
  const pace = pacedByPressure(
    () => now,
    (ms) => rests.push(ms),
  );
  /** Steps of 20 ms, each with a commit. */
  const restsDuring = (steps: number, commitMs: number) => {
    for (let step = 0; step < steps; step += 1) {
      now += 20;
      committed(commitMs);
      pace();
    }
    return rests.splice(0);
  };

  expect(restsDuring(50, 4)).toEqual([]);
  expect(restsDuring(50, 6).slice(-3)).toEqual([80, 80, 80]);
  restsDuring(70, 0);
  expect(restsDuring(50, 0)).toEqual([]);
});

test('a commit waits for more calls only while they keep coming, and few have', async () => {
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  /** How often it waited, where the queue has these depths at each look. */
  const waitsWith = async (...depths: number[]) => {
    let waits = 0;
    const queue = {
      get depth() {
        return depths[waits] ?? 0;
      },
    };
    await gather(queue, async (ms) => {
      waits += 1;
      clock.mockReturnValue(performance.now() + ms);
    });
    return waits;
  };

  expect(await waitsWith(0)).toBe(0);
  expect(await waitsWith(1_000)).toBe(0);
  expect(await waitsWith(2, 2)).toBe(1);
  expect(await waitsWith(2, 40)).toBe(1);
  expect(await waitsWith(1, 2, 3, 4, 5, 6, 7)).toBe(3);
});
