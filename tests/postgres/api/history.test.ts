import { beforeAll, expect, test, vi } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '@/lib/time';
import { DROPPING, attach, imsi, parsed, report, resetCells, useServer, voiceCall } from '../fixtures';

const server = useServer(DROPPING);
const NOW = Math.floor(Date.now() / DAY_MS - 1) * DAY_MS;
const [LONG_AGO, EARLIER, JUST_NOW] = [NOW - 2 * HOUR_MS, NOW - 10 * MINUTE_MS, NOW - 30 * SECOND_MS];
const WEB = 'Buffered video and TCP data (default)';

beforeAll(async () => {
  await resetCells(server);
  const { runtime } = server.services;
  // At the true time, a tick could come between two steps and bring the engine's time up to the present.
  const now = vi.spyOn(runtime, 'now').mockReturnValue(LONG_AGO);
  const play = (at: number, ...commands: object[]) =>
    runtime.submit(parsed(...commands.map((command) => ({ ...command, at: new Date(at).toISOString() }))), {
      backdated: true,
    });

  // In a: one drop.
  await play(LONG_AGO, attach(1), report(85));
  // In a: two drops and a barred attach. Four seconds later the load is on the uplink.
  await play(EARLIER - 10 * SECOND_MS, report(40));
  await play(EARLIER, attach(2), attach(3, { arp: { level: 14 } }), report(86), attach(4));
  await play(EARLIER + 4 * SECOND_MS, report(10, { ulPct: 60 }));
  // In b: a critical call is admitted, a better one takes its place, and a third finds no room.
  const call = (n: number, level: number, canPreempt: boolean) => [
    attach(n, { cell: 'b' }),
    voiceCall(n, { arp: { level, canPreempt }, dlKbps: 1_000, service: 'Call' }),
  ];
  await play(JUST_NOW, ...call(5, 3, false), ...call(6, 1, true), ...call(7, 2, false), report(30, { cell: 'b' }));
  now.mockReturnValue(NOW);
});

const totals = (drops: number, refusals: number, criticalDrops: number, criticalRefusals: number) => ({
  drops,
  refusals,
  throttles: 0,
  observed: 0,
  criticalDrops,
  criticalRefusals,
});

test('headlines count the last minute and the range', async () => {
  const { headlines } = server.trpc.history;
  expect(await headlines.query({ range: '15m' })).toEqual({
    lastMinute: totals(1, 1, 1, 1),
    inRange: totals(3, 2, 1, 1),
  });
  expect(await headlines.query({ range: '6h', cell: 'a' })).toEqual({
    lastMinute: totals(0, 0, 0, 0),
    inRange: totals(3, 1, 0, 0),
  });
});

test('the timeline counts by bucket and cause', async () => {
  const { counts, ...window } = await server.trpc.history.timeline.query({ range: '15m' });
  expect(window).toEqual({ from: NOW + 10_000 - 15 * MINUTE_MS, to: NOW + 10_000, bucketMs: 10_000 });
  expect(counts.sort((a, b) => a.at - b.at || a.kind.localeCompare(b.kind))).toEqual([
    { at: EARLIER, kind: 'DROP', cause: 'CONGESTION', count: 2 },
    { at: EARLIER, kind: 'REFUSAL', cause: 'BARRED', count: 1 },
    { at: JUST_NOW, kind: 'DROP', cause: 'ADMISSION', count: 1 },
    { at: JUST_NOW, kind: 'REFUSAL', cause: 'NO_CAPACITY', count: 1 },
  ]);
});

test('the breakdown ranks each dimension, commonest first', async () => {
  const ranked = (...pairs: [string, number][]) => pairs.map(([value, count]) => ({ value, count }));
  expect(await server.trpc.history.breakdown.query({ kinds: ['DROP'] })).toEqual({
    totals: totals(4, 0, 1, 0),
    by: {
      cause: ranked(['CONGESTION', 3], ['ADMISSION', 1]),
      service: ranked([WEB, 3], ['Call', 1]),
      arp: ranked(['13', 2], ['14', 1], ['3', 1]),
      cell: ranked(['a', 3], ['b', 1]),
    },
  });
});

test.for([
  [{}, [7, 5, 4, 2, 3, 1]],
  [{ range: '1h', cause: 'CONGESTION' }, [2, 3]],
  [{ critical: true }, [7, 5]],
  [{ service: WEB, arp: 14 }, [3]],
  [{ kinds: ['ADMISSION'], cell: 'b' }, [6, 5]],
] as const)('decisions filtered by %j come newest first', async ([filter, ues]) => {
  const found = [];
  for (let cursor: string | null | undefined; cursor !== null;) {
    const page = await server.trpc.history.decisions.query({ ...filter, limit: 2, cursor });
    found.push(...page.items.map(({ subject }) => subject.ue));
    cursor = page.nextCursor;
  }
  expect(found).toEqual(ues.map(imsi));
});

test('a drop links to who displaced it', async () => {
  const [{ id }] = (await server.trpc.history.decisions.query({ cause: 'ADMISSION' })).items;
  const { displacedByRef } = await server.trpc.history.decision.query({ id });
  expect(await server.trpc.subscribers.get.query({ ueRef: displacedByRef! })).toMatchObject({ ue: imsi(6) });
  await expect(server.trpc.history.decision.query({ id: 999 })).rejects.toMatchObject({ data: { httpStatus: 404 } });
});

test('load keeps the peak of each direction in a bucket, and leaves empty buckets out', async () => {
  const { load } = server.trpc.history;
  expect((await load.query({ range: '15m', cell: 'a' })).buckets).toMatchObject([
    { at: EARLIER - 10_000, dlPct: 40, ulPct: 0, meanPct: 40, level: 0 },
    { at: EARLIER, dlPct: 86, ulPct: 60, meanPct: (86 + 60) / 2, level: 1 },
  ]);
  expect((await load.query({ range: '7d' })).buckets).toMatchObject([
    { at: LONG_AGO, dlPct: 85, meanPct: 85 },
    { at: NOW - HOUR_MS, dlPct: 86, meanPct: (40 + 86 + 60 + 30) / 4 },
  ]);
});

test('level changes come newest first', async () => {
  expect(await server.trpc.history.levelChanges.query({ cell: 'a' })).toMatchObject([
    { at: EARLIER + 4_000, previousLevel: 1, level: 0, loadPct: 60, direction: 'UL', unrelieved: null },
    { at: EARLIER, previousLevel: 0, level: 1, loadPct: 86, unrelieved: expect.stringMatching(/level 1/) },
    { at: EARLIER - 10_000, previousLevel: 1, level: 0 },
    { at: LONG_AGO, previousLevel: 0, level: 1 },
  ]);
});
