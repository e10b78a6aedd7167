import { once } from 'node:events';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import type { Failure } from '@/server/api/failure';
import { limitBody } from '@/server/api/http/body-limit';
import { CALLER_LIMITS } from '@/server/api/http/limits';
import { createLogger } from '@/server/cli/serving/logger';
import { idSchema } from '@/server/engine';
import { addToken } from '../../support/accounts';
import { percent, startStandIn } from '../../support/prometheus';
import { clientsFor } from '../../support/server';
import {
  attach,
  cell,
  DROPPING,
  expectProblem,
  imsi,
  range,
  report,
  resetCells,
  useServer,
  voiceCall,
} from '../fixtures';

const server = useServer(DROPPING);
const outage = vi.fn();
beforeAll(() => void server.services.runtime.on('outage', outage));

const scrape = async (name: string) =>
  Number((await (await server.send('/metrics')).text()).split(`\nheadroom_${name} `)[1]?.split('\n')[0]);
const postTrpc = (path: string, body: string) =>
  server.send(`/api/trpc/${path}`, { method: 'POST', body, headers: { 'Content-Type': 'application/json' } });

test('every answer has the security headers, refusals too', async () => {
  const answers = await Promise.all([
    ...['/healthz', '/metrics', '/api/v1/cells', '/api/v1/none', '/api/trpc/cells.list'].map((path) =>
      server.send(path),
    ),
    server.send('/api/v1/cells', { headers: { Origin: 'https://other.example' } }),
  ]);
  for (const { headers } of answers) {
    expect(Object.fromEntries(headers)).toMatchObject({
      'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
      'x-content-type-options': 'nosniff',
    });
  }
});

test('deep JSON and long batches are refused at both APIs', async () => {
  const deep = '['.repeat(100_000);
  expect(await expectProblem(server.send('/api/v1/commands', { method: 'POST', body: deep }), 400)).toContain(
    '32 deep',
  );
  for (const answer of [
    await postTrpc('policies.save', deep),
    await server.send(`/api/trpc/history.load?input=${deep.slice(0, 33)}`),
  ]) {
    expect([answer.status, await answer.text()]).toEqual([400, expect.stringContaining('32 deep')]);
  }
  const batch = (calls: number) => server.send(`/api/trpc/${Array(calls).fill('cells.list').join()}?batch=1`);
  expect([(await batch(50)).status, (await batch(51)).status]).toEqual([200, 400]);
});

test('a caller over its rate is told when to retry, while its commands and other callers pass', async () => {
  const hasty = clientsFor(server.url, (await addToken(server, 'operator')).credentials);
  const usual = CALLER_LIMITS.rates.other;
  CALLER_LIMITS.rates.other = { perSecond: 0.0001, burst: 1.5 };
  onTestFinished(() => void (CALLER_LIMITS.rates.other = usual));
  await hasty.call('GET', '/cells');
  for (const answer of [await hasty.send('/api/v1/cells'), await hasty.send('/api/trpc/cells.list')]) {
    expect([answer.status, answer.headers.get('Retry-After')]).toEqual([429, '1']);
  }
  expect(await hasty.call('POST', '/commands', [])).toEqual([]);
  CALLER_LIMITS.rates.other = usual;
  await server.call('GET', '/cells');
  expect(await scrape('overload_refusals_total{limit="rate"}')).toBe(2);
});

test('the 101st console of a caller is refused, and closed ones give their places back', async () => {
  const leaving = new AbortController();
  const open = () => server.send('/api/trpc/pulse', { signal: leaving.signal });
  const consoles = await Promise.all(range(100).map(open));
  expect(await (await open()).text()).toContain('may have 100 consoles open');
  expect(await scrape('subscriptions')).toBe(consoles.length);
  leaving.abort();
  await expect.poll(() => scrape('subscriptions')).toBe(0);
});

test('a body that stops arriving is refused, and its connection closed', async () => {
  const app = new Hono()
    .onError((error, c) => c.text(error.message, (error as Failure).status, { Connection: 'close' }))
    .use(limitBody(1, 20))
    .post(async (c) => c.text(await c.req.text()));
  const slow = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false });
  onTestFinished(() => void slow.close());
  await once(slow, 'listening');
  const socket = net.connect((slow.address() as net.AddressInfo).port, '127.0.0.1');
  socket.write('POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n[');
  expect(await text(socket)).toMatch(/^HTTP\/1.1 408 .*did not arrive/s);
});

const AWKWARD_TEXT = ['__proto__', 'constructor', 'a\0b', 'a\ud83d', '\\u0000', '€'.repeat(128), 'x'.repeat(9_000)];
const AWKWARD_TIMES = ['0000-01-01T00:00:00Z', '1969-01-01T00:00:00Z', '9999-12-31T23:59:59-23:59'];
const AWKWARD_NUMBERS = [1e-320, 2 ** 15, 2 ** 31, 2 ** 53 - 1];

/** Copies of a value with one leaf each made awkward. */
function variantsOf(value: unknown): unknown[] {
  if (typeof value === 'number') return AWKWARD_NUMBERS;
  if (typeof value === 'string') return /^\d{4}-/.test(value) ? AWKWARD_TIMES : AWKWARD_TEXT;
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value)
    .filter(([key]) => key !== 'op')
    .flatMap(([key, each]) =>
      variantsOf(each).map((variant) => Object.assign(structuredClone(value), { [key]: variant })),
    );
}

test('no awkward value in any field of a command fails a batch', async () => {
  await resetCells(server, [cell('a'), cell('b', { policy: '5g', gbrDlKbps: 9_000, gbrUlKbps: 9_000 })]);
  const header = { source: '10.0.0.1', sourcePort: 1, destination: '192.0.2.1', destinationPort: 9, protocol: 17 };
  const session = 'plane';
  const commands = [
    attach(1, { apn: 'internet' }),
    voiceCall(1, { sharingId: 'group', service: 'Voice' }),
    { op: 'modify', flow: 'f1', dlKbps: 50 },
    { op: 'connect', session, ue: imsi(2), cell: 'b', dataNetwork: 'internet', ip: '10.0.0.1', hears: ['a'] },
    { op: 'requestPolicy', session, flow: 'v', policy: 'Video call' },
    { op: 'writeFilters', session, flow: 'v', filters: [{ direction: 'both', components: { remotePort: 9 } }] },
    { op: 'packet', session, direction: 'uplink', header, token: 'none' },
    { op: 'handover', ue: imsi(1), cell: 'a' },
    report(99, { metrics: { users: 1 }, measuredAt: new Date().toISOString() }),
  ];
  // Each call starts afresh and ends with its sessions live, so that they are stored.
  const storable = ['s1', session, ...AWKWARD_TEXT.filter((id) => idSchema.safeParse(id).success)];
  const afresh = [...storable.map((id) => ({ op: 'detach', session: id })), report(0)];
  const statuses = new Set<number>();
  for (const [index, command] of commands.entries()) {
    for (const variant of variantsOf(command)) {
      const call = [...afresh, ...(commands as unknown[]).with(index, variant)];
      statuses.add((await server.rest('POST', '/commands', call)).status);
    }
  }
  expect([...statuses].sort((a, b) => a - b)).toEqual([200, 400]);
  expect(outage).not.toHaveBeenCalled();
});

test("no awkward value in the console's calls, a key, a file or a feed is the server's fault", async () => {
  const standIn = await startStandIn({ '(dl)': AWKWARD_TEXT.map((name) => [{ cell: name }, 50]) });
  onTestFinished(standIn.stop);
  const failures: unknown[] = [];
  const note = async (what: unknown, answer: Response) => {
    const body = await answer.text();
    if (answer.status >= 500) failures.push([JSON.stringify(what).slice(0, 200), body]);
  };
  const page = { cursor: '1.1', limit: 1 };
  for (const [path, input] of Object.entries({
    'history.decisions': { ...page, cell: 'a', service: 'Web', range: '1h' },
    'history.decision': { id: 1 },
    'history.loadBetween': { from: 1, to: 2, cell: 'a', importId: 1 },
    'alarms.list': { cell: 'a', offset: 0 },
    'alarms.get': { id: 1 },
    'accounts.audit.list': { text: 'a', kind: 'cell', before: 1 },
    'accounts.audit.entry': { id: 1 },
    'lab.get': { id: 'a' },
    'lab.whatIf.cells': { id: 'a', search: 'a', offset: 0 },
    'imports.get': { id: 1 },
    'captures.get': { id: 'a' },
    'policies.get': { name: 'default', version: 1 },
  })) {
    for (const variant of variantsOf(input)) {
      await note(
        [path, variant],
        await server.send(`/api/trpc/${path}?input=${encodeURIComponent(JSON.stringify(variant))}`),
      );
    }
  }
  for (const [path, input] of Object.entries({
    'accounts.tokens.create': { name: 'a', role: 'viewer' },
    'accounts.invite': { name: 'a', email: 'a@noc.example', role: 'viewer' },
    'alarms.shelve': { ids: [1], minutes: 1, reason: 'a' },
    'imports.folder.open': { path: 'a' },
  })) {
    for (const variant of variantsOf(input)) await note([path, variant], await postTrpc(path, JSON.stringify(variant)));
  }
  for (const name of AWKWARD_TEXT) {
    const inUrl = encodeURIComponent(Buffer.from(name).toString());
    await note(name, await server.rest('PUT', `/policies/${inUrl}?note=${inUrl.slice(0, 900)}`, DROPPING));
    await note(name, await server.rest('PUT', '/cells', [cell(name, { area: name })]));
    await note(name, await server.rest('POST', '/commands', [report(1)], { 'Idempotency-Key': inUrl }));
  }
  // The last row is skipped, and quoted in the import's record up to the middle of an emoji.
  const rows = ['__proto__,50', 'constructor,50', `a,\0${'😀'.repeat(99)}`].map(
    (row) => `2026-01-05T10:00:00Z,${row},1`,
  );
  const body = ['time,cell,dl_prb_pct,__proto__', ...rows].join('\n');
  const imported = await server.send('/api/v1/imports?name=a%00b', { method: 'POST', body });
  expect(await imported.json()).toMatchObject({ state: 'done', samples: 2, skipped: 1 });
  const feed = { url: standIn.url, periodSeconds: 60, queries: { dlPct: percent('(dl)') } };
  for (const label of ['cell', 'constructor', '__proto__']) {
    await note(label, await server.rest('POST', '/feeds/ran/check', { ...feed, cellLabels: [label] }));
  }
  expect(failures).toEqual([]);
  expect(await server.call('GET', '/cells')).toContainEqual(expect.objectContaining({ id: '__proto__' }));
  expect(outage).not.toHaveBeenCalled();
});

test('the errors of real queries are logged with their cause and without their rows', async () => {
  const { db } = server.services;
  let log = '';
  const logger = createLogger(
    { logLevel: 'error', apiToken: undefined, databaseUrl: undefined },
    { write: (line) => void (log += line) },
  );
  for (const failing of [
    db.$executeRaw`INSERT INTO feed (name, secret) VALUES ('ran', ${'hunter2'})`,
    db.$queryRaw`SELECT ${'hunter2'}::uuid`,
    db.setting.create({ data: { value: 'hunter2' } as never }),
  ]) {
    await failing.catch((error) => logger.error({ err: error }, 'A query failed'));
  }
  expect(log).toMatch(/not-null constraint.*\n.*type uuid.*\n.*`key` is missing/);
  expect(log).not.toContain('hunter2');
});
