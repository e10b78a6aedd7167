import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { attach, cell, DROPPING, liveSessions, range, useServer } from '../postgres/fixtures';
import { createTestDatabase } from '../support/postgres';
import { percent } from '../support/prometheus';
import { startTestServer } from '../support/server';
import { PATIENCE_MS } from './program';
import { startPrometheus } from './prometheus';

/** Beyond the five minutes that an instant query looks back, and within the twenty of a silence. */
const LATE = Math.floor(Date.now() / 1_000) * 1_000 - 8 * 60_000;
const STEADY = [
  'used{site="Plaça",sector="1"} 45',
  'total{site="Plaça",sector="1"} 50',
  'used{site="Off",sector="1"} 0',
  'total{site="Off",sector="1"} 0',
  'twice{cell="a",band="3"} 10',
  'twice{cell="a",band="7"} 20',
  `late{cell="late"} 70 ${LATE}`,
  `recent{cell="recent"} 60 ${LATE + 7 * 60_000}`,
  'oss_load{cell="oss"} 50',
  `oss_period_end ${LATE / 1_000}`,
];

const server = useServer();
let prometheus: Awaited<ReturnType<typeof startPrometheus>>;
beforeAll(async () => {
  prometheus = await startPrometheus(() => STEADY);
  await vi.waitUntil(async () => (await prometheus.query('used')).length > 0, PATIENCE_MS);
});
afterAll(() => prometheus.stop());

function feedOf(query: string, more = {}) {
  const queries = { dlPct: percent(query) };
  return { url: prometheus.url, intervalSeconds: 1, periodSeconds: 1, cellLabels: ['cell'], queries, ...more };
}
const check = (query: string, more = {}) => server.call('POST', '/feeds/ran/check', feedOf(query, more));

async function expose(line: string) {
  prometheus.exporter.page = () => [...STEADY, line];
  await expect.poll(() => prometheus.query(line.replace(' ', ' == '))).toHaveLength(1);
}

test('an expression is read by two labels, and a division by zero is a gap', async () => {
  expect(await check('100 * used / total', { cellLabels: ['site', 'sector'] })).toMatchObject({
    warnings: [],
    sample: [{ cell: 'Plaça/1', values: { dlPct: 90 } }],
  });
});

test.each([
  ['used{site=}', /^Downlink load: .*1:11: parse error/],
  ['used[5m]', /a range of values/],
  ['twice', /differ in band/],
  ['used', /no label "cell", only instance, job, sector and site/],
])('%s is refused with its cause', async (query, cause) => {
  expect((await check(query)).error).toMatch(cause);
});

test('a sample keeps its own time, even one that an instant query cannot see', async () => {
  const timeOf = async (query: string, more = {}) => Date.parse((await check(query, more)).sample[0].measuredAt);
  expect(await prometheus.query('late')).toEqual([]);
  expect(await timeOf('late{job=~"r.*|}"}')).toBe(LATE);
  expect(await timeOf('recent')).toBe(LATE + 7 * 60_000);
  expect(await timeOf('oss_load * 1', { timeQuery: 'oss_period_end' })).toBe(LATE);

  expect((await check('late * 1')).warnings).toEqual([expect.stringContaining('last_over_time')]);
  const timeQuery = 'max_over_time(timestamp(late)[20m:1m])';
  expect(await timeOf('last_over_time(late[20m]) * 1', { timeQuery })).toBe(LATE);
});

test('a series that has been replaced is not a second one', async () => {
  await expose('moved{cell="m",pod="old"} 10');
  await expose('moved{cell="m",pod="new"} 20');
  expect(await check('moved')).toMatchObject({ error: null, sample: [{ values: { dlPct: 20 } }] });
});

test.each(['load', 'max by (cell) (load)'])('%s, scraped again and again, sheds once for each value', async (query) => {
  const database = await createTestDatabase();
  let own = await startTestServer({ databaseUrl: database.url });
  onTestFinished(async () => {
    await own.stop();
    await database.drop();
  });
  const sessionsAfterPolls = async () => {
    const from = Date.now() + 1_500;
    await expect.poll(async () => Date.parse((await own.call('GET', '/feeds'))[0].polledAt)).toBeGreaterThan(from);
    return (await liveSessions(own)).length;
  };
  await expose('load{cell="a"} 85');
  await own.call('PUT', '/policies/default', DROPPING);
  await own.call('PUT', '/cells', [cell('a')]);
  await own.call(
    'POST',
    '/commands',
    range(60).map((n) => attach(n)),
  );
  await own.call('PUT', '/feeds/ran', feedOf(query));
  const left = await sessionsAfterPolls();
  expect(left).toBeLessThan(60);

  await own.stop();
  own = await startTestServer({ databaseUrl: database.url });
  expect(await sessionsAfterPolls()).toBe(left);
  expect(await own.services.db.sample.count()).toBe(1);
  await expose('load{cell="a"} 84');
  expect(await sessionsAfterPolls()).toBeLessThan(left);
  expect(await own.services.db.sample.count()).toBe(2);
});
