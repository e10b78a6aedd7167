import { expect, test } from 'vitest';
import type { Load } from '@/server/engine';
import { Sampler } from '@/server/measurements/feeds/sampler';

const MINUTE = 60_000;
const NOON = Date.UTC(2026, 2, 14, 12);

type Source = (minute: number) => Record<string, { dlPct: number; at?: number }>;

/** Polls a 15-minute KPI every 10 s from 12:05 to 13:05. Gives each cell's samples as [minute measured, minute taken]. */
function play(source: Source, { timeQuery = undefined as string | undefined, restarts = false } = {}) {
  const settings = { periodSeconds: 900, timeQuery };
  const engine = new Map<string, Load>();
  const taken: Record<string, number[][]> = {};
  let sampler = new Sampler(settings);
  for (let poll = 5 * 6; poll < 65 * 6; poll++) {
    const [minute, now] = [poll / 6, NOON + poll * 10_000];
    if (restarts) sampler = new Sampler(settings);
    const readings = Object.entries(source(minute)).map(([cell, { dlPct, at }]) => {
      return { cell, at: at === undefined ? now : NOON + at * MINUTE, values: { dlPct } };
    });
    const { samples, commit } = sampler.sample(readings, now, (cell) => engine.get(cell));
    commit();
    for (const { cell, at, dlPct = 0 } of samples) {
      engine.set(cell, { at: now, measuredAt: at, dlPct, ulPct: 0, dlModelled: false, ulModelled: true });
      (taken[cell] ??= []).push([(at - NOON) / MINUTE, minute]);
    }
  }
  return taken;
}

/** The end of the latest period, of a source that publishes this many minutes late. */
const published = (minute: number, delay: number) => Math.floor((minute - delay) / 15) * 15;
const EACH_PERIOD = [
  [0, 5],
  [15, 18],
  [30, 33],
  [45, 48],
  [60, 63],
];

test.each([false, true])('a repeated value is taken once, as it appears (restarting: %s)', (restarts) => {
  expect(play((minute) => ({ a: { dlPct: published(minute, 3) } }), { restarts }).a).toEqual(EACH_PERIOD);
});

test('a start between the end of a period and its publication does not leave the feed a period behind', () => {
  const taken = play((minute) => ({ a: { dlPct: published(minute, 8) + 15 } })).a;
  expect(taken).toEqual([
    [0, 5],
    [15, 23],
    [30, 38],
    [45, 53],
  ]);
});

test('an expression that moves at every poll is taken once a period', () => {
  expect(play((minute) => ({ a: { dlPct: minute } })).a).toEqual([
    [0, 5],
    [15, 15],
    [30, 30],
    [45, 45],
    [60, 60],
  ]);
});

test.each([false, true])('a frozen source is taken once and never again (restarting: %s)', (restarts) => {
  expect(play(() => ({ a: { dlPct: 99 }, b: { dlPct: 3 } }), { restarts })).toEqual({ a: [[0, 5]], b: [[0, 5]] });
});

test('a cell that stays full counts in each period while its neighbour moves, unless its series has ended', () => {
  const { full, ended } = play((minute) => ({
    moving: { dlPct: published(minute, 3) },
    full: { dlPct: 100 },
    ended: { dlPct: 100, at: 4 },
  }));
  expect(full.map(([measured]) => measured)).toEqual([0, 15, 30, 45]);
  expect(ended).toEqual([[0, 5]]);
});

test.each([false, true])('a time query settles it, whatever the values do (restarting: %s)', (restarts) => {
  const source = (minute: number) => ({ a: { dlPct: 99, at: published(minute, 3) }, b: { dlPct: minute, at: 0 } });
  expect(play(source, { timeQuery: 'end', restarts })).toEqual({ a: EACH_PERIOD, b: [[0, 5]] });
});

test('a time query that gives the time of each scrape is still held to the period', () => {
  expect(play((minute) => ({ a: { dlPct: 99, at: minute } }), { timeQuery: 'timestamp(load)' }).a).toHaveLength(5);
});

test('samples that the engine never got are offered again', () => {
  const sampler = new Sampler({ periodSeconds: 900 });
  const poll = () => sampler.sample([{ cell: 'a', at: NOON, values: { dlPct: 9 } }], NOON, () => null);
  poll();
  expect(poll().samples).toMatchObject([{ cell: 'a', at: NOON, dlPct: 9 }]);
});
