import { beforeEach, describe, expect, test } from 'vitest';
import {
  DROPPING,
  attach,
  cell,
  expectProblem,
  liveBearers,
  liveSessions,
  range,
  report,
  resetCells,
  useServer,
  voiceCall,
} from '../fixtures';

const server = useServer();
const postRaw = (body: BodyInit) =>
  server.send('/api/v1/commands', { method: 'POST', body, duplex: 'half' } as RequestInit);

beforeEach(() => resetCells(server));

describe('commands', () => {
  test('a refusal is a result, and the rest go on', async () => {
    const results = await server.call('POST', '/commands', [attach(1), attach(1), attach(2, { qci: 200 }), attach(3)]);
    expect(results).toMatchObject([
      { outcome: 'ok' },
      { outcome: 'refused', reason: 'DUPLICATE_ID' },
      { outcome: 'refused', reason: 'UNKNOWN_QCI', explanation: expect.stringContaining('200') },
      { outcome: 'ok' },
    ]);
    expect(await server.call('POST', '/commands', [])).toEqual([]);
  });

  test.for([
    ['[1].arp.level', attach(2, { arp: { level: 16 } })],
    ['[1].ue', attach(2, { ue: 1010000000002 })],
    ['[1].dlKbps', attach(2, { dlKbps: -1 })],
    ['[1].dlkbps', attach(2, { dlkbps: 1 })],
    ['[1].session', attach(2, { session: undefined })],
    ['[1].at', attach(2, { at: 'noon' })],
    ['[1].op', { op: 'reboot' }],
    ['[1]', null],
  ] as const)('a fault in %s fails the call and applies nothing', async ([field, faulty]) => {
    expect(await expectProblem(server.rest('POST', '/commands', [attach(1), faulty]), 400, field)).toContain(field);
    expect(await liveSessions(server)).toEqual([]);
  });

  test('10,000 are taken, and 10,001 are not', async () => {
    const commands = range(10_001).map((n) => attach(n));
    expect(await expectProblem(server.rest('POST', '/commands', commands), 413, '')).toContain('at most 10000');
    expect(await liveSessions(server)).toEqual([]);
    const results = await server.call('POST', '/commands', commands.slice(1));
    expect(results.filter(({ outcome }: { outcome: string }) => outcome === 'ok')).toHaveLength(10_000);
    expect(await server.services.db.session.count()).toBe(10_000);
  });
});

describe('bodies', () => {
  test.for(['', '[{"op":', 'op=attach'])('%j is not JSON', async (body) => {
    expect(await expectProblem(postRaw(body), 400)).toContain('not JSON');
  });

  test('a single command is not a list', async () => {
    expect(await expectProblem(server.rest('POST', '/commands', attach(1)), 400, '')).toContain('must be a list');
  });

  test.for(['utf8', 'utf16le'] as const)('a file saved as %s with a byte-order mark is read', async (encoding) => {
    await postRaw(Buffer.from(`\uFEFF${JSON.stringify([attach(1, { session: 'café' })])}\r\n`, encoding));
    expect(await liveSessions(server)).toEqual(['café']);
  });

  test('a body may come in chunks', async () => {
    await postRaw(new Blob([JSON.stringify([attach(1)])]).stream());
    expect(await liveSessions(server)).toEqual(['s1']);
  });

  test('more than 16 MiB is too large, whether or not its length is declared', async () => {
    const body = JSON.stringify([attach(1)]).padEnd(16 * 2 ** 20 + 1);
    await expectProblem(postRaw(body), 413);
    await expectProblem(postRaw(new Blob([body]).stream()), 413);
    expect(await liveSessions(server)).toEqual([]);
  });
});

test('an unknown path or method says what there is', async () => {
  expect(await expectProblem(server.rest('GET', '/bearer'), 404)).toContain('openapi.json');
  const response = await server.rest('POST', '/cells', []);
  expect(response.headers.get('Allow')).toBe('GET, PUT');
  await expectProblem(response, 405);
});

describe('ids', () => {
  const ODD = [
    '__proto__',
    'constructor',
    `O'Brien "x"; --`,
    '📡 東京',
    '<b>&amp;</b>',
    '100%',
    '%2F%25',
    'a/b\\u0000',
    'a?b#c+d',
    'NULL',
  ];

  test.for(ODD)('%s is stored and found as it is', async (id) => {
    const inUrl = encodeURIComponent(id);
    expect(await server.call('PUT', `/policies/${inUrl}`, DROPPING)).toEqual({ name: id, version: 1 });
    expect(await server.call('GET', `/policies/${inUrl}`)).toEqual(DROPPING);
    await server.call('PUT', '/cells', [cell(id, { policy: id, area: id })]);
    await server.call('POST', '/commands', [
      attach(1, { cell: id, session: id, apn: id }),
      voiceCall(1, { session: id, flow: id, sharingId: id, service: id }),
      attach(2, { cell: id }),
      report(85, { cell: id }),
    ]);

    const { items } = await server.call('GET', `/bearers?cell=${inUrl}`);
    expect(items).toMatchObject([{ cell: id, session: id }, { flows: [id] }]);
    expect((await server.call('GET', `/drops?cell=${inUrl}`)).items).toMatchObject([
      { cell: id, policy: { name: id } },
    ]);
    expect(await server.services.db.session.findMany()).toMatchObject([
      { id, cell: id, state: expect.stringContaining(`"apn":${JSON.stringify(id)}`) },
    ]);

    expect(await server.call('DELETE', `/cells/${inUrl}?endSessions=true`)).toEqual({ id });
    expect(await server.services.db.session.count()).toBe(0);
  });

  test.for(['a\u0000b', 'a\uD800', '\uDC00a'])('%j is refused, and fails nobody else', async (id) => {
    await Promise.all([
      server.call('POST', '/commands', [attach(1)]),
      expectProblem(server.rest('POST', '/commands', [attach(2, { session: id })]), 400, '[0].session'),
      expectProblem(server.rest('POST', '/commands', [voiceCall(1, { service: id })]), 400, '[0].service'),
      expectProblem(server.rest('PUT', '/cells', [cell(id)]), 400, '[0].id'),
      server.call('POST', '/commands', [attach(3)]),
    ]);
    expect(await liveBearers(server)).toMatchObject([{ session: 's1' }, { session: 's3' }]);
  });
});
