import { beforeAll, describe, expect, test } from 'vitest';
import { DAY_MS, HOUR_MS } from '@/lib/time';
import {
  DROPPING,
  attach,
  cell,
  detach,
  expectProblem,
  imsi,
  pagesOf,
  parsed,
  range,
  report,
  resetCells,
  useServer,
  voiceCall,
} from '../fixtures';

const server = useServer(DROPPING);
const names = (items: { bearer: string }[]) => items.map(({ bearer }) => bearer);
const list = async (path: string) => names((await server.call('GET', path)).items);
const defaultBearers = (...ues: number[]) => ues.map((n) => `${imsi(n)}/5`);

describe('drops', () => {
  const midnight = Math.floor(Date.now() / DAY_MS - 3) * DAY_MS;
  const day = new Date(midnight).toISOString().slice(0, 10);
  const at = (hour: number) => new Date(midnight + hour * HOUR_MS).toISOString();

  // UE 1 goes the evening before; 4, 3 and 2 (newest first) in one instant at 08:00; 5 from the other cell at 10:00.
  beforeAll(async () => {
    await resetCells(server);
    const history = parsed(
      ...[attach(1, { at: at(-1) }), report(85, { at: at(-1) }), report(10, { at: at(-1) })],
      ...[2, 3, 4].map((n) => attach(n, { at: at(8) })),
      report(85, { at: at(8) }),
      attach(9, { at: at(9) }),
      ...[attach(5, { cell: 'b', at: at(10) }), report(85, { cell: 'b', at: at(10) })],
    );
    await server.services.runtime.submit(history, { backdated: true });
  });

  test('come oldest first, without refusals, and a page may end inside one instant', async () => {
    const pages = await pagesOf(server, '/drops?limit=2');
    expect(pages.map(names)).toEqual([defaultBearers(1, 4), defaultBearers(3, 2), defaultBearers(5)]);
    expect(pages[2][0]).toMatchObject({ cause: 'CONGESTION', at: at(10), cell: 'b', ue: imsi(5), qci: 9 });
    expect(pages[2][0].explanation).toContain('85%');
    expect(await pagesOf(server, '/drops?limit=5')).toHaveLength(1);
  });

  test.for([
    ['cell=b', [5]],
    ['cell=gone', []],
    [`ue=${imsi(3)}`, [3]],
    [`ue=${imsi(3)}&cell=b`, []],
    ['cell=&ue=&from=&to=&limit=&cursor=', [1, 4, 3, 2, 5]],
    ['from=DAY', [4, 3, 2, 5]],
    ['from=DAYT08:00:00Z&to=DAYT10:00:00Z', [4, 3, 2]],
    ['from=DAYT08:00:00.001Z', [5]],
    ['to=DAYT10:00:00%2B02:00', [1]],
    ['from=DAYT13:30:00+05:30', [4, 3, 2, 5]],
    ['from=DAYT05:00-05:00', [5]],
    ['from=0000-01-01&to=9999-12-31T23:59:59-12:00', [1, 4, 3, 2, 5]],
  ] as const)('?%s', async ([query, ues]) => {
    expect(await list(`/drops?${query.replaceAll('DAY', day)}`)).toEqual(defaultBearers(...ues));
  });

  test('carry the time of the server, not that of the command', async () => {
    const before = Date.now();
    await server.call('POST', '/commands', [report(0), attach(6), report(85, { at: '2099-01-01T00:00:00Z' })]);
    const { items } = await server.call('GET', `/drops?ue=${imsi(6)}`);
    expect(Date.parse(items[0].at)).toBeGreaterThanOrEqual(before);
    expect(Date.parse(items[0].at)).toBeLessThanOrEqual(Date.now());
  });
});

describe('bearers', () => {
  const both = (n: number) => [`${imsi(n)}/5`, `${imsi(n)}/6`];
  beforeAll(async () => {
    await resetCells(server, [cell('a', { gbrDlKbps: 9_000, gbrUlKbps: 9_000 }), cell('b')]);
    const ues = range(60).reverse();
    await server.call(
      'POST',
      '/commands',
      ues.flatMap((n) => [attach(n, { cell: n > 57 ? 'b' : 'a' }), voiceCall(n)]),
    );
  });

  test.for([
    ['', [100, 20]],
    ['59', [59, 59, 2]],
    ['60', [60, 60]],
    ['1000', [120]],
  ] as const)('come by IMSI and id with limit=%s', async ([limit, sizes]) => {
    const pages = await pagesOf(server, `/bearers?limit=${limit}`);
    expect(pages.map((page) => page.length)).toEqual(sizes);
    expect(names(pages.flat())).toEqual(range(60).flatMap(both));
  });

  test('are filtered by cell and UE', async () => {
    expect(names((await pagesOf(server, '/bearers?cell=b&limit=1')).flat())).toEqual([58, 59, 60].flatMap(both));
    expect(names((await pagesOf(server, `/bearers?ue=${imsi(7)}&limit=1`)).flat())).toEqual(both(7));
    expect(await list(`/bearers?ue=${imsi(7)}&cell=b`)).toEqual([]);
    expect(await list('/bearers?cell=gone')).toEqual([]);
  });

  test('go on from a cursor whose UE has left', async () => {
    const { nextCursor } = await server.call('GET', '/bearers?limit=3');
    expect(nextCursor).not.toContain(imsi(2));
    await server.call('POST', '/commands', [detach(1), detach(2)]);
    expect(await list(`/bearers?limit=2&cursor=${nextCursor}`)).toEqual(both(3));
  });
});

test.for([
  ['/bearers?limit=0', 'limit'],
  ['/bearers?limit=1001', 'limit'],
  ['/bearers?limit=many', 'limit'],
  ['/bearers?cursor=made.5', 'cursor'],
  ['/bearers?ue=12', 'ue'],
  ['/bearers?cel=a', 'cel'],
  ['/bearers?cell=a&cell=b', 'cell'],
  ['/drops?limit=1.5', 'limit'],
  ['/drops?cursor=made-up', 'cursor'],
  ['/drops?cell=%00', 'cell'],
  ['/drops?from=yesterday', 'from'],
  ['/drops?from=2026-02-30', 'from'],
  ['/drops?to=2026-01-31T08:00:00', 'to'],
] as const)('%s is refused for its %s', async ([path, field]) => {
  await expectProblem(server.rest('GET', path), 400, field);
});
