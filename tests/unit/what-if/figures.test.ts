import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cellsCsv } from '@/components/what-if/exports';
import { choiceOf, CUSTOM, periodOf } from '@/components/what-if/period-choice';
import { HOUR_MS as HOUR, MINUTE_MS as MINUTE } from '@/lib/time';
import { LTE_POLICY, policySchema, type Metrics, type PolicyInput } from '@/server/engine';
import { loadTrace } from '@/server/measurements/read-trace';
import type { Capacity, StoredSample } from '@/server/services/lab/port';
import type { WhatIfInputs } from '@/server/services/schemas/what-if';
import { playWhatIf } from '@/server/simulator/what-if/play';

const MONDAY = Date.UTC(2026, 0, 5);

/** A sample every `step` minutes; null is a missing one. */
function series(loads: (number | null | [number, Metrics])[], { step = 15, from = MONDAY, importId = 1 } = {}) {
  return loads.flatMap((load, index): StoredSample[] => {
    const [pct, metrics] = Array.isArray(load) ? load : [load, null];
    return pct === null ? [] : [[from + index * step * MINUTE, pct, null, metrics, importId, false]];
  });
}
const times = <Item>(count: number, item: Item) => Array<Item>(count).fill(item);

/** Level 1 is entered at 80% and left below 70%; level 2 at 90% and below 85%. */
function tables(first: Partial<PolicyInput['levels'][number]> = {}) {
  const row = { arpThreshold: 10, resourceTypes: ['NON_GBR'] };
  const levels = [
    { ...row, level: 1, enterPct: 80, exitPct: 70, ...first },
    { ...row, level: 2, enterPct: 90, exitPct: 85 },
  ];
  return policySchema.parse({ ...LTE_POLICY, levels });
}

type Options = Partial<WhatIfInputs> & { mostEffort?: number; capacity?: Capacity };

async function play(samples: Record<string, StoredSample[]>, { mostEffort, capacity, ...changes }: Options = {}) {
  const inputs: WhatIfInputs = {
    period: { kind: 'import', importId: 1 },
    ...{ policy: tables(), policyName: 'default', policyVersion: 1, growth: 1, timeZone: 'UTC' },
    ...changes,
  };
  const cells = Object.keys(samples).map((cell) => ({ cell, capacity }));
  const outcome = await playWhatIf({ inputs, cells }, { read: async (cell) => samples[cell], mostEffort });
  return { inputs, ...outcome };
}

async function minutesByLevel(samples: StoredSample[], options?: Options) {
  const [{ levelMs, noDataMs }] = (await play({ A: samples }, options)).cells;
  const times = Object.entries({ ...levelMs, none: noDataMs }).filter(([, ms]) => ms > 0);
  return Object.fromEntries(times.map(([level, ms]) => [level, ms / MINUTE]));
}

describe('time at each level', () => {
  test('follows hysteresis', async () => {
    // Levels 0, 1, 1, 2, 2, 1, 0, 0.
    expect(await minutesByLevel(series([79, 80, 70, 90, 85, 84, 69, 79]))).toEqual({ 0: 45, 1: 45, 2: 30 });
  });

  test('is of the grown load, in the busier direction', async () => {
    const uplink: StoredSample = [MONDAY + 30 * MINUTE, 10, 57, null, 1, false];
    expect(await minutesByLevel([...series([49.9, 50]), uplink], { growth: 1.6 })).toEqual({ 0: 15, 1: 15, 2: 15 });
  });

  test('has holds run out between samples', async () => {
    // The lone 82 ends before its hold does. Then: up at 30, entered at 50; down at 75, left at 80.
    const policy = tables({ enterHoldSeconds: 20 * 60, exitHoldSeconds: 5 * 60 });
    expect(await minutesByLevel(series([82, 10, 82, 82, 82, 10]), { policy })).toEqual({ 0: 60, 1: 30 });
  });

  test('has metrics start and keep a level, and does not grow them', async () => {
    const policy = tables({ triggers: { thresholds: [{ metric: 'cpuPct', enter: 90, exit: 60 }] } });
    const samples = series([89, 90, 60, 59].map((cpuPct) => [10, { cpuPct }]));
    const { summary } = await play({ A: samples }, { policy, growth: 2 });
    expect(summary).toMatchObject({ levelMs: { 0: 30 * MINUTE, 1: 30 * MINUTE }, triggeredMs: 30 * MINUTE });
    expect(summary.modelled.total.dropped).toBeGreaterThan(0);
  });

  test('counts a gap as no data, and starts afresh after it', async () => {
    // With no gap, 75 would have kept level 1.
    expect(await minutesByLevel(series([10, 82, null, 75, 75, null, null, 82]))).toEqual({ 0: 45, 1: 30, none: 45 });
  });

  test('lets a sample stand for one that is a little late', async () => {
    const late = series([10], { from: MONDAY + 52 * MINUTE });
    expect(await minutesByLevel([...series([10, 10, 82]), ...late])).toEqual({ 0: 45, 1: 22 });
  });

  test('keeps the steps of a file and of reports apart, and ends with the period', async () => {
    const reports = series(times(10, 82), { step: 1, from: MONDAY + HOUR, importId: 0 });
    const period = { kind: 'stretch', from: MONDAY, to: MONDAY + 69.5 * MINUTE } as const;
    expect(await minutesByLevel([...series([10, 10, 10]), ...reports], { period })).toEqual({
      0: 45,
      1: 9.5,
      none: 15,
    });
  });

  test('gives a cell with few samples the step of the others', async () => {
    const { cells } = await play({ A: series(times(6, 10), { step: 60 }), B: series([82, 82], { step: 300 }) });
    expect(cells[1]).toMatchObject({ congestedMs: 2 * HOUR, noDataMs: 4 * HOUR });
  });
});

describe('the busy hour', () => {
  const twoDays = (peaks: Record<number, number>) =>
    series(
      Array.from({ length: 48 }, (_, hour) => peaks[hour] ?? 10),
      { step: 60 },
    );
  // A's highest hour is Monday's 03:00, but its 18:00 is busier over both days: 50 against 40.
  const samples = { A: twoDays({ 3: 70, 18: 50, 42: 50 }), B: twoDays({ 3: 30, 27: 30 }) };

  test('is the hour of the day with the highest mean', async () => {
    const { cells, summary } = await play(samples);
    expect(cells).toMatchObject([
      { busyHour: 18, busyHourPct: 50 },
      { busyHour: 3, busyHourPct: 30 },
    ]);
    expect([summary.busyHour, summary.hourlyPct[3], summary.hourlyPct[18]]).toEqual([3, 35, 30]);
  });

  test.each([
    ['America/New_York', 13, 50],
    // 23:45 to 00:45 local: three quarters of the hour at 50, and one at 10.
    ['+05:45', 0, 40],
  ])('is told by the clocks of %s', async (timeZone, busyHour, busyHourPct) => {
    expect((await play(samples, { timeZone })).cells[0]).toMatchObject({ busyHour, busyHourPct });
  });

  test('follows a change of the clocks', async () => {
    // Madrid goes forward on 29 March: 20:00 there is 19:00 UTC on the 28th, and 18:00 UTC on the 29th.
    const loads = Array.from({ length: 48 }, (_, hour) => (hour === 19 || hour === 42 ? 60 : 10));
    const { cells } = await play(
      { A: series(loads, { step: 60, from: Date.UTC(2026, 2, 28) }) },
      { timeZone: 'Europe/Madrid' },
    );
    expect(cells[0]).toMatchObject({ busyHour: 20, busyHourPct: 60 });
  });

  test('is not an hour that was barely measured, and daily figures have none', async () => {
    expect((await play({ A: series([20, 20, 20, 20, 70]) })).summary.busyHour).toBe(0);
    expect((await play({ A: series([20, 30, 40], { step: 24 * 60 }) })).summary.busyHour).toBeNull();
  });
});

describe('headroom', () => {
  const samples = {
    // 1% of 400 samples is four: the fourth highest is 40.
    freak: series([100, 50, 50, 40, ...times(396, 20)]),
    steady: series([64, 64, 10, 10]),
    idle: series([0, 0, 0, 0]),
    lone: series([50]),
  };

  test.each([1, 0.5, 2])('is not decided by one sample, nor by a growth of %d', async (growth) => {
    const { cells, summary } = await play(samples, { growth });
    expect(summary.firstToRunOut).toEqual([
      { cell: 'steady', runsOutAt: 1.25, peakRunsOutAt: 1.25 },
      { cell: 'freak', runsOutAt: 2, peakRunsOutAt: 0.8 },
    ]);
    expect(cells.slice(2)).toMatchObject([
      { runsOutAt: null, peakRunsOutAt: null },
      { runsOutAt: null, peakRunsOutAt: 1.6 },
    ]);
  });

  test('is counted over a range of growths', async () => {
    const { growthCurve } = (await play(samples)).summary;
    const at = (growth: number) => growthCurve.find((point) => point.growth === growth);
    expect([1, 1.26, 1.98, 2].map(at)).toMatchObject([
      { sustained: 0, peak: 1 },
      { sustained: 1, peak: 2 },
      { sustained: 1, peak: 3 },
      { sustained: 2, peak: 3 },
    ]);
  });

  test('has no end under a policy without levels', async () => {
    const { summary } = await play(samples, { policy: { ...LTE_POLICY, levels: [] } });
    expect(summary).toMatchObject({ firstToRunOut: [], congestedCells: 0 });
  });
});

describe('modelled losses', () => {
  const spikes = (count: number) => series(times(count, [10, 10, 89]).flat());

  test('keep to the drop limit of each report', async () => {
    // Two drops are far too few to take a cell from 89% to below 70%.
    const { summary, cells } = await play(
      { A: spikes(5), B: series([10]) },
      { policy: { ...tables(), maxDropsPerReport: 2 } },
    );
    expect(summary.modelled).toMatchObject({
      congestedSamples: 5,
      modelledSamples: 5,
      total: { dropped: 10, throttled: 0 },
    });
    expect(summary.modelled.total.refused).toBeGreaterThan(0);
    expect(summary.modelled.assumed).toEqual({ cells: 1, dlKbps: 100_000, ulKbps: 36_000 });
    expect(cells.map(({ dropped }) => dropped)).toEqual([10, 0]);
  });

  test('are throttles where the level throttles, and begin when a hold runs out', async () => {
    const policy = tables({ throttleKbps: 256, barNew: false, enterHoldSeconds: 20 * 60 });
    const { modelled } = (await play({ A: series([10, 82, 82, 10]) }, { policy })).summary;
    expect(modelled).toMatchObject({ congestedSamples: 1, total: { dropped: 0, refused: 0 } });
    expect(modelled.total.throttled).toBeGreaterThan(0);
  });

  test('rise with the capacity of the cell', async () => {
    const droppedAt = async (dlKbps: number) => {
      const capacity = { dlKbps, ulKbps: 40_000, gbrDlKbps: dlKbps / 4, gbrUlKbps: 10_000 };
      const { modelled } = (await play({ A: spikes(10) }, { capacity })).summary;
      expect(modelled.assumed.cells).toBe(0);
      return modelled.total.dropped;
    };
    expect(await droppedAt(200_000)).toBeGreaterThan(2 * (await droppedAt(50_000)));
  });

  test('are scaled up from a share when there is too much to model', async () => {
    const policy = { ...tables(), maxDropsPerReport: 2 };
    const { summary, cells } = await play({ A: spikes(100) }, { policy, mostEffort: 200 });
    expect(summary.modelled.modelledSamples).toBeLessThan(50);
    // Two for each of 100 reports, give or take the rounding of each service.
    expect(Math.abs(summary.modelled.total.dropped - 200)).toBeLessThanOrEqual(summary.modelled.services.length / 2);
    expect(cells[0]).toMatchObject({ dropped: null, congestedMs: 25 * HOUR });
  });
});

test('the CSV has a column for each level, and a name never becomes a formula', async () => {
  const [header, row] = cellsCsv(await play({ '=A1': series([40, 80, null, 80, 40]) }))
    .slice(1)
    .split('\r\n');
  expect(header).toMatch(/^cell,growth,samples,hours_level_0,hours_level_1,hours_level_2,hours_no_data,/);
  expect(row).toMatch(/^'=A1,1,4,0.5,0.5,0,0.25,0,80,2026-01-05T00:15:00.000Z,80,1,1,/);
});

test.each([
  ['Europe/Madrid', '2026-01-05T01:00:00'],
  ['-03:30', '2026-01-04T20:30:00'],
])('the form reads and writes times in %s', (timeZone, from) => {
  const span = { from: MONDAY, to: MONDAY + HOUR };
  const choice = choiceOf(CUSTOM, span, timeZone);
  expect(choice.from).toBe(from);
  expect(periodOf(choice, timeZone, 0)).toEqual({ kind: 'stretch', ...span });
});

const SITE = '../shared/data/kpi/barcelona_ElBorn.csv';

test.skipIf(!existsSync(SITE))(`a real site congests only once it has grown (skipped without ${SITE})`, async () => {
  const { samples } = await loadTrace(SITE);
  const site = {
    A: samples.map(({ at, dlPct, ulPct }): StoredSample => [at, dlPct ?? null, ulPct ?? null, null, 1, false]),
  };
  const at = (growth: number) => play(site, { policy: LTE_POLICY, growth });

  const [today] = (await at(1)).cells;
  expect(today).toMatchObject({ samples: 4_192, congestedMs: 0, dropped: 0 });
  expect(today.peakRunsOutAt).toBeCloseTo(80 / 67.06, 3);
  expect((await at(1.19)).summary.congestedMs).toBe(0);
  expect((await at(1.194)).summary.congestedMs).toBeGreaterThan(0);
  const { summary } = await at(1.6);
  expect(summary.peak.pct).toBeCloseTo(107.3, 1);
  expect(summary.modelled.total.dropped).toBeGreaterThan(0);
});
