import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { addReplayCommand } from '@/server/cli/replay';
import { apply, createNetwork, LTE_POLICY, policySchema, SHIPPED_POLICIES } from '@/server/engine';
import { loadTrace } from '@/server/measurements/read-trace';
import { runHeadless } from '@/server/simulator/headless';
import { fitQci } from '@/server/simulator/model/qci-fit';
import { Playback } from '@/server/simulator/replay/playback';
import { emptySummary, summariseReplay, tally } from '@/server/simulator/replay/summary';
import { Simulation } from '@/server/simulator/simulation';
import { scratchFolder } from '../../support/scratch';

function loadRows(name: string, rows: string[]) {
  const file = join(scratchFolder(), name);
  writeFileSync(file, `${rows.join('\n')}\n`);
  return loadTrace(file);
}

/** One cell, a sample a minute. */
function traceOf(loads: (number | string)[]) {
  const rows = loads.map((load, minute) => `${1_800_000_000 + 60 * minute},${load}`);
  return loadRows('A.csv', ['time,dl_pct,ul_pct', ...rows]);
}

const SMALL_POLICY = policySchema.parse({
  qci: [
    { qci: 1, resourceType: 'GBR', priority: 2 },
    { qci: 5, resourceType: 'NON_GBR', priority: 1 },
    { qci: 9, resourceType: 'NON_GBR', priority: 9 },
  ],
  levels: [{ level: 1, enterPct: 70, exitPct: 60, arpThreshold: 10, resourceTypes: ['NON_GBR'] }],
});

test('reports carry the measured load times the growth, looping, and bearers follow it', async () => {
  const playback = new Playback({ trace: await traceOf(['10,4', '35,', ',6', '15,4']), growth: 2 });
  const network = createNetwork(SHIPPED_POLICIES, playback.cells);
  const simulation = new Simulation(network, { seed: 1, workload: playback, responders: 0 });
  const { usage, config } = network.cells.get('A')!;
  const reported: unknown[] = [];
  const carried: number[] = [];
  runHeadless(simulation, network, {
    forMs: 5 * playback.stepMs,
    onResult: (command) => {
      if (command.op !== 'report') return;
      reported.push([command.dlPct, command.ulPct]);
      carried.push((100 * usage.dlKbps) / config.dlKbps);
    },
  });
  expect(reported).toEqual([
    [20, 8],
    [70, undefined],
    [undefined, 12],
    [30, 8],
    [20, 8],
  ]);
  [20, 70, 70, 30, 20].forEach((pct, index) => expect(Math.abs(carried[index] - pct)).toBeLessThan(6));
});

test('every sample is played once, even where cells are measured at different times', async () => {
  const rows = [0, 20, 60, 80, 120, 130, 9_000].map(
    (second, index) => `${1_800_000_000 + second},${'AB'[index % 2]},50`,
  );
  const trace = await loadRows('two.csv', ['time,cell,dl_pct', ...rows]);
  expect(summariseReplay({ trace, growth: 1.6 }, LTE_POLICY, 1)).toMatchObject({
    cells: 2,
    samples: 7,
    peakLoadPct: 80,
    samplesByLevel: { 1: 7 },
  });
});

test("a sample's metrics go into its report", async () => {
  const trace = await traceOf([10, 10, 10]);
  const samples = trace.samples.map((sample, index) => ({ ...sample, metrics: { cpuPct: [50, 95, 50][index] } }));
  const levels = [{ ...SMALL_POLICY.levels[0], triggers: { thresholds: [{ metric: 'cpuPct', enter: 90 }] } }];
  const summary = summariseReplay(
    { trace: { ...trace, samples }, growth: 1 },
    policySchema.parse({ ...SMALL_POLICY, levels }),
    1,
  );
  expect(summary.samplesByLevel).toEqual({ 0: 2, 1: 1 });
});

test('the demo is cued between congested frames, else at the peak', async () => {
  const playback = new Playback({
    trace: await traceOf([99, 5, 5, 5, 5, 85, 5, 90, 85, 5, 85, 5, 5, 5, 5]),
    growth: 1,
  });
  expect(playback.liveliestFrame(80, 3)).toBe(8);
  expect(playback.liveliestFrame(100, 3)).toBe(0);
});

test('a small QCI table gets the nearest row that it has, and its bearers can be shed', async () => {
  expect([1, 65, 69, 5, 6, 8, 4].map((qci) => fitQci(qci, SMALL_POLICY))).toEqual([1, 1, 5, 5, 9, 9, 9]);
  const replay = { trace: await traceOf([50, 60, 90]), growth: 1 };
  expect(summariseReplay(replay, SMALL_POLICY, 1).dropped).toBeGreaterThan(3);
  expect(() => summariseReplay(replay, { ...SMALL_POLICY, qci: [SMALL_POLICY.qci[0]] }, 1)).toThrow('no NON_GBR QCI');
});

test('a protected bearer would be counted, were it ever dropped', async () => {
  const network = createNetwork(SHIPPED_POLICIES, new Playback({ trace: await traceOf([50]), growth: 1 }).cells);
  const arp = { level: 15, canPreempt: false, vulnerable: true };
  apply(network, { op: 'attach', session: 's', ue: '001010000000001', cell: 'A', qci: 9, arp, dlKbps: 1 });
  const result = apply(network, { op: 'report', cell: 'A', dlPct: 90 });
  const summary = emptySummary(1, 90);
  tally(summary, result);
  expect(summary).toMatchObject({ dropped: 1, protectedDropped: 0 });
  Object.assign(result.decisions[0].subject, { arp: { ...arp, vulnerable: false } });
  tally(summary, result);
  expect(summary).toMatchObject({ dropped: 2, protectedDropped: 1 });
});

test.each([
  ['enforce', 85, { throttled: 1, dropped: 0, barred: 1 }],
  ['enforce', 90, { throttled: 0, dropped: 1, barred: 1 }],
  ['observe', 85, { throttled: 0, dropped: 0, barred: 0 }],
  ['observe', 90, { throttled: 0, dropped: 0, barred: 0 }],
] as const)('only what is really done counts: told to %s at %i%%, a cell gives %j', async (mode, dlPct, expected) => {
  const [cell] = new Playback({ trace: await traceOf([50]), growth: 1 }).cells;
  const network = createNetwork(SHIPPED_POLICIES, [{ ...cell, mode }]);
  const arp = { level: 15, canPreempt: false, vulnerable: true };
  const attach = (session: string) =>
    apply(network, { op: 'attach', session, ue: '001010000000001', cell: 'A', qci: 9, arp, dlKbps: 1_000 });
  attach('early');
  const results = [apply(network, { op: 'report', cell: cell.id, dlPct }), attach('late')];
  const summary = emptySummary(1, dlPct);
  for (const result of results) tally(summary, result);
  expect(results.flatMap(({ decisions }) => decisions)).toHaveLength(2);
  expect(summary).toMatchObject(expected);
});

describe('headroom replay', () => {
  async function replay(...args: string[]) {
    const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    onTestFinished(() => write.mockRestore());
    const program = new Command().exitOverride().configureOutput({ writeErr: () => {} });
    addReplayCommand(program);
    await program.parseAsync(['replay', 'examples/kpi/three-cells.csv', ...args], { from: 'user' });
    return String(write.mock.lastCall![0]);
  }

  test('sums up the shipped sample', async () => {
    // A day of quarter hours for three cells, less two gaps.
    expect(JSON.parse(await replay('--json'))).toMatchObject({ cells: 3, samples: 286, skipped: 2, dropped: 0 });
    expect(await replay('--growth', '1.6')).toMatch(
      /Measured load x 1\.6[^]*Modelled bearers\n +Dropped for congestion +[1-9]/,
    );
  });

  test.each([
    [['--growth', '60%'], 'such as 1.6'],
    [['--growth', '0'], 'growth: must be above 0'],
    [['--seed', '1.5'], 'whole number'],
    [['--policy', 'package.json'], 'package.json is not a policy: qci: is required'],
  ])('refuses %j', async (args, cause) => {
    await expect(replay(...args)).rejects.toThrow(cause);
  });
});

const SITE = '../shared/data/kpi/barcelona_ElBorn.csv';

test.skipIf(!existsSync(SITE))(`a real site sheds only once it has grown (skipped without ${SITE})`, async () => {
  const trace = await loadTrace(SITE);
  expect(summariseReplay({ trace, growth: 1 }, LTE_POLICY, 1)).toMatchObject({
    samples: 4_192,
    dropped: 0,
    throttled: 0,
  });
  const grown = summariseReplay({ trace, growth: 1.6 }, LTE_POLICY, 1);
  expect(grown.peakLoadPct).toBeCloseTo(107.3, 1);
  expect(grown.dropped).toBeGreaterThan(0);
  expect(grown.protectedDropped).toBe(0);
});
