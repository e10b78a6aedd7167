import { afterAll, beforeAll, expect, test } from 'vitest';
import { ROUTES } from '@/server/api/rest/app';
import { addToken } from '../support/accounts';
import { createTestDatabase, query, type TestDatabase } from '../support/postgres';
import { clientsFor, startTestServer, type TestServer } from '../support/server';
import { attach, cell, expectProblem, imsi, pagesOf, resetCells } from './fixtures';

let database: TestDatabase;
let server: TestServer;
beforeAll(async () => {
  database = await createTestDatabase();
  server = await startTestServer({ databaseUrl: database.url });
});
afterAll(async () => {
  await server.stop();
  await database.drop();
});

const ROOMY = { dlKbps: 100_000, ulKbps: 100_000, gbrDlKbps: 50_000, gbrUlKbps: 50_000 };
const post = (...commands: object[]) => server.call('POST', '/commands', commands);
const connect = (n: number) => ({
  op: 'connect',
  session: `s-${imsi(n)}`,
  ue: imsi(n),
  cell: 'a',
  dataNetwork: 'internet',
  ip: `10.45.0.${n}`,
});
const session = connect(1).session;
const header = { source: '10.45.0.1', sourcePort: 4_000, destination: '192.0.2.200', destinationPort: 9, protocol: 17 };
const rows = () => query(database.url, 'SELECT id FROM user_plane');

async function reset(...commands: object[]) {
  await resetCells(server, [cell('a', { ...ROOMY, policy: '5g' })]);
  return post(...commands);
}

test('flows, filters, keys, counts and rules are all there after a restart, and no key is ever shown', async () => {
  const { rules } = await server.call('GET', '/flows/rules');
  await server.call('PUT', '/flows/rules', { ...rules, settings: { ...rules.settings, detectAfterPackets: 2 } });
  const [, , { tokens, explanation }] = await reset(
    connect(1),
    attach(2),
    { op: 'requestPolicy', session, flow: 'v', policy: 'Video call' },
    { op: 'learn', session, flow: 'v' },
    { op: 'packet', session, flow: 'v', direction: 'uplink', header },
  );
  expect(explanation).toContain('a (5G) admitted it.');
  await server.call('POST', '/flows/rotate-key', {});
  const look = () =>
    Promise.all([`sessions/${session}`, 'summary', 'rules'].map((path) => server.call('GET', `/flows/${path}`)));
  const before = await look();
  expect(before).toMatchObject([
    { filters: [{ origin: 'learnt' }], flows: [{ tokens: { state: 'VALID' } }] },
    { totals: { byWay: { APPLICATION: 1 } }, keys: [{ id: 2 }, { id: 1 }] },
    { version: 1 },
  ]);
  for (const [index, id] of ['getUserPlane', 'summariseFlows', 'getFlowRules'].entries()) {
    expect(ROUTES.find(({ operationId }) => operationId === id)!.answer.safeParse(before[index]).error).toBeUndefined();
  }
  expect(await rows()).toEqual([{ id: session }]);

  await server.stop();
  server = await startTestServer({ databaseUrl: database.url });
  const traced = await server.call('POST', `/flows/sessions/${session}/trace`, {
    direction: 'uplink',
    token: tokens.uplink,
  });
  expect(traced).toMatchObject({ by: 'TOKEN', flow: 'v', bearerId: 6 });
  expect(await look()).toEqual(before);

  const [{ state }] = await query(database.url, 'SELECT state FROM user_plane_core');
  const shown = JSON.stringify([before, await query(database.url, 'SELECT * FROM audit_entry')]);
  for (const secret of [state.keys[0].secret, state.keys[1].secret, tokens.uplink]) expect(shown).not.toContain(secret);
  await resetCells(server, []);
  expect(await rows()).toEqual([]);
});

test("the server's own ticks expire an idle learnt filter", async () => {
  const [, , { learning }] = await reset(
    connect(1),
    { op: 'learn', session, bearer: 5, settings: { idleSeconds: 1 } },
    { op: 'packet', session, direction: 'uplink', header },
  );
  expect(learning).toMatchObject([{ kind: 'added' }]);
  const stored = () => query(database.url, "SELECT state->'templates' AS templates FROM user_plane");
  await expect.poll(stored, { timeout: 30_000 }).toEqual([{ templates: [] }]);
});

test('of two edits from one version the second is a conflict, and a faulty one names its field', async () => {
  const { version, rules } = await server.trpc.flows.rules.query();
  const put = (tokenLifetimeSeconds: number) =>
    server.rest('PUT', `/flows/rules?baseVersion=${version}`, {
      ...rules,
      settings: { ...rules.settings, tokenLifetimeSeconds },
    });
  await expectProblem(put(0), 400, 'settings.tokenLifetimeSeconds');
  expect((await Promise.all([put(60), put(90)])).map(({ status }) => status).sort()).toEqual([200, 409]);
  const entries = await query(database.url, "SELECT summary FROM audit_entry WHERE action = 'flows.save'");
  expect(entries).toEqual(Array(version + 1).fill({ summary: 'Changed the flow settings.' }));
});

test('the console starts a flow in each way, and edits filters with errors at the field', async () => {
  await reset(connect(1));
  const { flows } = server.trpc;
  const ways = [];
  for (const [way, policy] of [
    ['SESSION', 'Streaming'],
    ['APPLICATION', 'Voice'],
    ['UE', 'Video call'],
    ['MARKER', 'Telemetry'],
    ['DETECTION', 'Streaming'],
    ['DETECTION', 'Cloud gaming'],
  ] as const) {
    ways.push((await flows.start.mutate({ session, policy, way })).flow?.way);
  }
  expect(ways).toEqual(['SESSION', 'APPLICATION', 'UE', 'MARKER', 'DETECTION', 'PRE_AUTHORISED']);
  expect((await flows.summary.query()).totals.messagesSaved).toBe(5);

  const filters = [{ direction: 'both' as const, precedence: 1, components: { protocol: 6 } }];
  await flows.act.mutate({ op: 'writeFilters', session, bearer: 8, filters });
  await expect(flows.act.mutate({ op: 'writeFilters', session, bearer: 9, filters })).rejects.toMatchObject({
    data: { faults: [{ field: 'filters[0].precedence' }] },
  });
  expect(await query(database.url, "SELECT FROM audit_entry WHERE action = 'flows.act'")).toHaveLength(7);
});

test('a viewer pages, opens and traces sessions without seeing or finding an IMSI', async () => {
  await reset(connect(1), connect(2), connect(3), { op: 'packet', session, direction: 'uplink', qfi: 1 });
  const viewer = clientsFor(server.url, (await addToken(server, 'viewer')).credentials);
  const { flows } = viewer.trpc;
  const pages = await pagesOf(viewer, '/flows/sessions?limit=2');
  expect(pages.map((page) => page.map(({ ip }: { ip: string }) => ip))).toEqual([
    ['10.45.0.1', '10.45.0.2'],
    ['10.45.0.3'],
  ]);
  expect((await flows.sessions.query({ text: imsi(1) })).total).toBe(0);
  await expectProblem(viewer.rest('GET', `/flows/sessions/${session}`), 404);

  const { sessionRef } = (await flows.sessions.query({ text: 'voice' })).items[0]!;
  const plane = await flows.session.query({ sessionRef });
  const { direction, header: example } = plane.examples.find(({ label }) => label === 'Voice')!;
  const traced = await flows.trace.query({ sessionRef, direction, header: example });
  expect(traced).toMatchObject({ by: 'MAP', policy: 'Voice', bearerId: 6 });
  expect(JSON.stringify([pages, plane, traced])).not.toContain(imsi(1));
});

test('a cell list gives the kind of access as people write it', async () => {
  await resetCells(server, []);
  const send = (body: string) =>
    server.send('/api/v1/cells/import', { method: 'POST', headers: { 'Content-Type': 'text/csv' }, body });
  expect((await send('Cell,Technology\na,4G\nb,NR\nc,WiFi\nd,\n')).status).toBe(200);
  expect((await server.call('GET', '/cells')).map(({ access }: { access?: string }) => access)).toEqual([
    'lte',
    '5g',
    'wifi',
    undefined,
  ]);
  expect(await (await send('Cell,RAT\na,UMTS\n')).text()).toContain('must be LTE, 5G or Wi-Fi');
});
