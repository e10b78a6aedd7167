import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '@/lib/time';
import { expireHistory } from '@/server/db/expire';
import { makePartitions } from '@/server/db/history/partitions';
import { rollUpDecisions } from '@/server/db/history/roll-up';
import { SERIES } from '@/server/db/history/series';
import { countDecisionsByDimension, countDecisionsOverTime, findDecisions } from '@/server/db/queries/decisions';
import { loadOverTime } from '@/server/db/queries/samples';
import { query } from '../../support/postgres';
import { cell, report } from '../fixtures';
import { startRig } from '../runtime/rig';

const NOW = Date.UTC(2026, 2, 20, 13, 27, 45);
/** As many of the last minutes as of the last weeks, and many on the very edge of a bucket. */
const instant = fc
  .tuple(fc.integer({ min: 0, max: 2_200 }), fc.constantFrom(1, 10 * SECOND_MS, HOUR_MS))
  .map(([age, step]) => Math.floor((NOW - Math.exp(age / 100)) / step) * step);
const traits = {
  cause: fc.constantFrom('CONGESTION', 'BARRED'),
  service: fc.constantFrom('Web', 'Voice'),
  cell: fc.constantFrom('a', 'b', 'c'),
  critical: fc.nat(30).map((roll) => roll === 7),
  arp: fc.constantFrom(9, 13),
};
const kind = fc.constantFrom('DROP', 'REFUSAL', 'THROTTLE');
const sometimes = (value) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 2 }, value);
const filters = fc.record({
  ...Object.fromEntries(Object.entries(traits).map(([name, value]) => [name, sometimes(value)])),
  critical: sometimes(fc.boolean()),
  kinds: fc.uniqueArray(kind, { minLength: 1 }),
  from: fc.option(instant, { nil: undefined }),
  to: sometimes(instant),
});

function tally(rows, keyOf, countOf = () => 1) {
  const counts = {};
  for (const row of rows) for (const key of [keyOf(row)].flat()) counts[key] = (counts[key] ?? 0) + countOf(row);
  return counts;
}

test('counts and pages equal a recount, as history is rolled up and after some has expired', async () => {
  const { db } = await startRig();
  let decisions = fc
    .sample(fc.record({ ...traits, kind, at: instant }), { seed: 1, numRuns: 1_500, unbiased: true })
    .sort((a, b) => a.at - b.at)
    .map((decision, id) => ({ ...decision, id }));
  const store = async (from: number, clock: number) => {
    const data = decisions
      .filter(({ at }) => at >= from && at < clock)
      .map(({ arp, at, ...rest }) => ({ ...rest, at: new Date(at), arpLevel: arp, ue: '1', qci: 9, detail: { at } }));
    await db.decision.createMany({ data });
    await db.installation.updateMany({ data: { clock: new Date(clock) } });
  };
  const check = (seed: number) =>
    fc.assert(
      fc.asyncProperty(filters, fc.constantFrom(10 * SECOND_MS, 3 * MINUTE_MS, 6 * HOUR_MS), async (filter, width) => {
        const { kinds, from = -Infinity, to = Infinity, ...wanted } = filter;
        const found = decisions.filter(
          (each) =>
            kinds.includes(each.kind) &&
            each.at >= from &&
            each.at < to &&
            Object.entries(wanted).every(([name, value]) => value === undefined || each[name] === value),
        );
        const bucket = ({ at, kind, cause }) => `${at - (at % width)} ${kind} ${cause}`;
        const counted = ({ count }) => count;
        expect(tally(await countDecisionsOverTime(db, filter, width), bucket, counted)).toEqual(tally(found, bucket));
        expect(
          tally(await countDecisionsByDimension(db, filter, 9), (row) => `${row.dimension} ${row.value}`, counted),
        ).toEqual(tally(found, (each) => ['cause', 'service', 'arp', 'cell'].map((name) => `${name} ${each[name]}`)));
        const order = width === 6 * HOUR_MS ? 'oldest' : 'newest';
        const [after, ...rest] = order === 'oldest' ? found : found.toReversed();
        expect(await findDecisions(db, filter, { order, after, limit: 3 })).toEqual(
          rest.slice(0, 3).map(({ id, at }) => ({ id, at })),
        );
      }),
      { seed, numRuns: 20, unbiased: true, endOnFailure: true },
    );

  await makePartitions(db, NOW - 21 * DAY_MS, 30 * DAY_MS);
  await store(0, NOW - 40 * MINUTE_MS);
  await Promise.all([rollUpDecisions(db), rollUpDecisions(db)]);
  await store(NOW - 40 * MINUTE_MS, NOW - MINUTE_MS);
  await rollUpDecisions(db);
  await store(NOW - MINUTE_MS, NOW);
  const filled = await db.$queryRaw`SELECT DISTINCT series FROM decision_count`;
  expect(filled).toHaveLength(SERIES.length);
  await check(2);

  for (let round = 0; round < 2; round += 1) await expireHistory(db, NOW, 20 * DAY_MS);
  const horizon = Date.UTC(2026, 1, 28);
  decisions = decisions.filter(({ at }) => at >= horizon);
  expect(await db.$queryRaw`SELECT at FROM decision_count WHERE at < ${new Date(horizon)}`).toEqual([]);
  await check(3);
});

test("the network's load equals a recount, even where a report replaced another", async () => {
  const rig = await startRig(['a', 'b', 'c'].map((id) => cell(id)));
  const pct = fc.integer({ min: 0, max: 70 });
  const reports = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c'), pct, pct), { minLength: 1, maxLength: 3 });
  const steps = fc.tuple(fc.constantFrom(0, 0, 0, 7 * SECOND_MS, 4 * MINUTE_MS), reports);
  const from = rig.clock.now;
  for (const [waitMs, batch] of fc.sample(steps, { seed: 4, numRuns: 50, unbiased: true })) {
    rig.clock.now += waitMs;
    await rig.submit(...batch.map(([id, dlPct, ulPct]) => report(dlPct, { cell: id, ulPct })));
  }
  for (const bucketMs of [10 * SECOND_MS, 10 * MINUTE_MS]) {
    const recount = await query(
      rig.url,
      `SELECT (floor(extract(epoch FROM at) * 1000 / $1) * $1)::float8 AS at, max(dl_pct) AS "dlPct", max(ul_pct) AS "ulPct",
              avg(greatest(dl_pct, ul_pct)) AS "meanPct" FROM sample GROUP BY 1 ORDER BY 1`,
      [bucketMs],
    );
    expect(recount.length).toBeGreaterThan(2);
    expect(await loadOverTime(rig.db, { from, to: from + DAY_MS, bucketMs })).toMatchObject(recount);
  }
});
