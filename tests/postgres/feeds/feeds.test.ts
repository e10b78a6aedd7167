import { expect, onTestFinished, test } from 'vitest';
import { HEADROOM_ITSELF } from '@/server/services/access';
import { discoverCells, offerMeasurements } from '@/server/services/measurements/intake';
import { addToken } from '../../support/accounts';
import { createTestDatabase } from '../../support/postgres';
import { percent, startStandIn } from '../../support/prometheus';
import { clientsFor, startTestServer, type TestServer } from '../../support/server';
import { attach, cell, DROPPING, expectProblem, liveSessions, range, useServer } from '../fixtures';

async function startFeed(series: Parameters<typeof startStandIn>[0], more = {}) {
  const standIn = await startStandIn(series);
  onTestFinished(standIn.stop);
  const queries = { dlPct: percent('(dl)') };
  const feed = { url: standIn.url, intervalSeconds: 1, periodSeconds: 1, cellLabels: ['cell'], queries, ...more };
  /** Once a whole poll has begun and ended since the call. */
  const polled = async ({ call }: TestServer) => {
    const from = Date.now();
    await expect.poll(async () => Date.parse((await call('GET', '/feeds'))[0].polledAt)).toBeGreaterThan(from);
  };
  return { standIn, feed, polled };
}

const openAlarms = async ({ call }: TestServer) => (await call('GET', '/alarms')).items;
const server = useServer();

function removeAfterwards(...names: string[]) {
  onTestFinished(async () => {
    for (const name of names) await server.rest('DELETE', `/feeds/${name}`);
  });
}

test('a trial warns of a unit and stores nothing; a saved feed adds its cells, observing', async () => {
  const { standIn, feed } = await startFeed({ '(dl)': { 'Plaça 1/A': 0.93, b: 0.2 } });
  removeAfterwards('ran');
  expect(await server.call('POST', '/feeds/ran/check', feed)).toMatchObject({
    warnings: [expect.stringContaining('looks like a ratio')],
    newCells: 2,
    sample: [{ cell: 'Plaça 1/A', values: { dlPct: 0.93 } }, { cell: 'b' }],
  });
  expect([await server.call('GET', '/feeds'), await server.call('GET', '/cells')]).toEqual([[], []]);

  const ratio = { ...feed, queries: { dlPct: { query: '(dl)', unit: 'ratio' } } };
  await server.call('PUT', '/feeds/ran', ratio);
  await expect.poll(() => server.call('GET', '/feeds')).toMatchObject([{ state: 'working', cells: 2 }]);
  expect(await server.trpc.cells.list.query()).toMatchObject([
    { id: 'b', mode: 'observe', dlKbps: 0, level: 0 },
    { id: 'Plaça 1/A', mode: 'observe', load: { dlPct: 93 } },
  ]);

  await server.call('PUT', '/feeds/ran', { ...ratio, discover: false });
  standIn.series['(dl)'] = { b: 0.3, stranger: 0.3 };
  await expect.poll(() => server.call('GET', '/feeds')).toMatchObject([{ cells: 1 }]);
  expect(await server.call('GET', '/cells')).toHaveLength(2);
});

test('credentials are sent, but never shown, audited or taken to a new address', async () => {
  const [{ standIn, feed }, other] = [await startFeed({}), await startFeed({})];
  removeAfterwards('ran');
  await server.call('PUT', '/feeds/ran', {
    ...feed,
    credentials: { kind: 'basic', user: 'Aladdin', password: 'open sesame' },
  });
  await server.call('PUT', '/feeds/ran', { ...feed, periodSeconds: 900 });
  await server.call('POST', '/feeds/ran/check', feed);
  // The example of RFC 7617.
  const header = 'Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==';
  expect(new Set(standIn.requests.map(({ authorization }) => authorization))).toEqual(new Set([header]));

  await expectProblem(server.rest('PUT', '/feeds/ran', other.feed), 400, 'credentials');
  await expectProblem(server.rest('POST', '/feeds/ran/check', other.feed), 400, 'credentials');
  expect(other.standIn.requests).toEqual([]);

  const entries = await server.services.db.auditEntry.findMany({
    select: { summary: true, before: true, after: true },
  });
  const shown = JSON.stringify([entries, await server.call('GET', '/feeds')]);
  expect(shown).toContain('Changed its measuring period.');
  expect(shown).not.toMatch(/sesame|Aladdin|QWxh/);

  const operator = clientsFor(server.url, (await addToken(server, 'operator')).credentials);
  expect(await operator.call('GET', '/feeds')).toMatchObject([{ name: 'ran', settings: null }]);
  await expectProblem(operator.rest('POST', '/feeds/ran/check', feed), 403);
});

test('a period in which every cell would fall silent is refused', async () => {
  const { feed } = await startFeed({}, { periodSeconds: 3_600 });
  expect(await expectProblem(server.rest('PUT', '/feeds/hourly', feed), 400, 'periodSeconds')).toContain(
    '--silent-after',
  );
});

test('each failing feed has an alarm that names it, and a hanging one holds up nothing', async () => {
  const [north, south, hung] = [await startFeed({}), await startFeed({}), await startFeed({})];
  removeAfterwards('north', 'south', 'hung');
  hung.standIn.fault = () => undefined;
  north.standIn.fault = south.standIn.fault = (response) => response.writeHead(503).end();
  for (const [name, { feed }] of Object.entries({ hung, north, south }))
    await server.call('PUT', `/feeds/${name}`, feed);
  const titles = async () =>
    (await openAlarms(server))
      .map(({ title }: { title: string }) => title)
      .filter((title: string) => /th$/.test(title));
  await expect.poll(async () => (await titles()).sort()).toEqual(['Silent feed: north', 'Silent feed: south']);
  expect(JSON.stringify(await openAlarms(server))).toContain('The feed north keeps failing. It answered 503');

  north.standIn.fault = undefined;
  await expect.poll(titles).toEqual(['Silent feed: south']);
  await server.call('DELETE', '/feeds/south');
  await expect.poll(titles).toEqual([]);
});

test('a sample sheds once, across polls and a restart, and not if it was measured before the last shedding', async () => {
  const database = await createTestDatabase();
  let own = await startTestServer({ databaseUrl: database.url });
  onTestFinished(async () => {
    await own.stop();
    await database.drop();
  });
  const now = () => Date.now() / 1_000;
  const { standIn, feed, polled } = await startFeed(
    { '(dl)': { a: 85 }, '(end)': { a: now() - 7 * 86_400 } },
    { timeQuery: '(end)' },
  );
  const sessionsAfter = async (measuredAt?: number) => {
    if (measuredAt) standIn.series['(end)'] = { a: measuredAt };
    await polled(own);
    return (await liveSessions(own)).length;
  };
  await own.call('PUT', '/policies/default', DROPPING);
  await own.call('PUT', '/cells', [cell('a')]);
  await own.call(
    'POST',
    '/commands',
    range(60).map((n) => attach(n)),
  );
  await own.call('PUT', '/feeds/ran', feed);
  expect(await sessionsAfter()).toBe(60);

  const left = await sessionsAfter(now() - 120);
  expect(left).toBeLessThan(60);
  await own.stop();
  own = await startTestServer({ databaseUrl: database.url });
  expect(await sessionsAfter()).toBe(left);
  expect(await sessionsAfter(now() - 100)).toBe(left);
  expect(await sessionsAfter(now())).toBe(left - (60 - left));
  expect(await own.services.db.sample.count()).toBe(4);
});

test('a silent cell stops barring and throttling, its episode ends, and alarms say who is silent', async () => {
  const own = await startTestServer({ silentAfter: '3' });
  onTestFinished(own.stop);
  const context = { ...own.services, actor: HEADROOM_ITSELF };
  await discoverCells(context, ['last-week']);
  await offerMeasurements(context, [{ cell: 'last-week', at: Date.now() - 7 * 86_400_000, dlPct: 99 }]);

  const { standIn, feed } = await startFeed({});
  const loads = { a: 85, b: 10 };
  standIn.afterAnswer = () => (standIn.series['(dl)'] = { a: (loads.a += 0.01), b: (loads.b += 0.01) });
  const level = { level: 1, enterPct: 80, exitPct: 75, arpThreshold: 10, throttleKbps: 50, barNew: true };
  await own.call('PUT', '/policies/default', { ...DROPPING, levels: [{ ...DROPPING.levels[0], ...level }] });
  await own.call('PUT', '/cells', [cell('a'), cell('b')]);
  await own.call('POST', '/commands', [attach(1, { dlKbps: 5_000 })]);
  await own.call('PUT', '/feeds/ran', feed);
  const cellA = async () => (await own.trpc.cells.list.query())[0];
  const admit = async (n: number) => JSON.stringify(await own.call('POST', '/commands', [attach(n)]));
  await expect.poll(cellA).toMatchObject({ level: 1, usage: { throttled: 1 } });
  let tries = 1;
  await expect.poll(() => admit(++tries)).toContain('"outcome":"refused"');

  loads.a = NaN;
  await expect.poll(() => openAlarms(own)).toMatchObject([{ kind: 'SILENT_CELL', cell: 'a' }]);
  expect(await cellA()).toMatchObject({ silent: true, level: 0, usage: { throttled: 0 } });
  expect(await admit(++tries)).toContain('"outcome":"ok"');
  expect((await own.call('GET', '/alarms?state=cleared&kind=CONGESTION')).items).not.toEqual([]);

  standIn.afterAnswer = undefined;
  await expect
    .poll(async () => (await openAlarms(own))[0])
    .toMatchObject({ summary: 'All load reports stopped, from 2 cells.' });
  await expect.poll(() => own.call('GET', '/feeds')).toMatchObject([{ state: 'stale' }]);
  expect((await own.call('GET', '/alarms?state=all&cell=last-week')).items).toEqual([]);
});

test('a simulated network takes no feeds', async () => {
  const demo = await startTestServer({ demo: true, historyMinutes: '0' });
  onTestFinished(demo.stop);
  const { standIn, feed } = await startFeed({});
  await expectProblem(demo.rest('PUT', '/feeds/ran', feed), 409);
  await expectProblem(demo.rest('POST', '/feeds/ran/check', feed), 409);
  expect(standIn.requests).toEqual([]);
});
