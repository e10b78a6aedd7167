import type { ServerResponse } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { readFeed } from '@/server/measurements/feeds/read-feed';
import { feedSettingsSchema } from '@/server/services/schemas/feeds';
import { percent, startStandIn } from '../../support/prometheus';

const NOW = Date.UTC(2026, 2, 14, 12);

async function start(series: Parameters<typeof startStandIn>[0] = {}) {
  const standIn = await startStandIn(series);
  onTestFinished(standIn.stop);
  const read = (more = {}, timeoutMs = 100_000) => {
    const usual = { url: standIn.url, periodSeconds: 900, cellLabels: ['cell'], queries: { dlPct: percent('(dl)') } };
    const server = { url: standIn.url, secret: null, signal: new AbortController().signal, timeoutMs };
    return readFeed(server, feedSettingsSchema.parse({ ...usual, ...more }), { now: NOW, lookBackMs: 1_200_000 });
  };
  return { standIn, read };
}

test('units are converted, and NaN and infinities are gaps', async () => {
  const { read } = await start({
    '(dl)': { a: 0.07, b: 'NaN', c: '+Inf', full: 1.02 },
    '(ul)': { a: '-Inf', b: 0 },
    '(delay)': { a: 0.025, c: 0.01 },
  });
  const queries = {
    dlPct: { query: '(dl)', unit: 'ratio' },
    ulPct: percent('(ul)'),
    delayMs: { query: '(delay)', unit: 'seconds' },
  };
  expect(await read({ queries })).toEqual({
    readings: [
      { cell: 'a', at: NOW, values: { dlPct: 7, delayMs: 25 } },
      { cell: 'full', at: NOW, values: { dlPct: 100 } },
      { cell: 'b', at: NOW, values: { ulPct: 0 } },
    ],
    problems: [],
  });
});

test('two series for a cell, or none of its label, are errors that spare the other cells', async () => {
  const { read } = await start({
    '(dl)': [
      [{ cell: 'a', band: '3' }, 10],
      [{ cell: 'a', band: '7' }, 90],
      [{ cell: 'b', band: '3' }, 5],
      [{ site: 'x' }, 1],
    ],
  });
  expect(await read()).toMatchObject({
    readings: [{ cell: 'b' }],
    problems: [expect.stringContaining('no label "cell", only site'), expect.stringContaining('of a differ in band')],
  });
  expect((await read({ cellLabels: ['cell', 'band'] })).readings.map(({ cell }) => cell)).toEqual([
    'a/3',
    'a/7',
    'b/3',
  ]);
});

test('percentages read as ratios do not turn an idle cell into a full one', async () => {
  const { read } = await start({ '(dl)': { idle: 0.99, a: 40, b: 60 } });
  await expect(read({ queries: { dlPct: { query: '(dl)', unit: 'ratio' } } })).rejects.toThrow(
    'looks like a percentage',
  );
});

test('a time may be in seconds or milliseconds, for each cell or for all, but not missing or in the future', async () => {
  const { read } = await start({
    '(dl)': { a: 1, b: 1, early: 1, none: 1, small: 1 },
    '(each)': { a: NOW / 1_000 - 60, b: NOW - 5, early: NOW / 1_000 + 3_600, small: 900 },
    '(all)': [[{ job: 'oss' }, NOW / 1_000 - 1]],
  });
  expect(await read({ timeQuery: '(each)' })).toMatchObject({
    readings: [{ at: NOW - 60_000 }, { at: NOW - 5 }],
    problems: [/future.*early/, /missing.*none/, /not a Unix time.*small/].map((text) => expect.stringMatching(text)),
  });
  expect((await read({ timeQuery: '(all)' })).readings.map(({ at }) => NOW - at)).toEqual(Array(5).fill(1_000));
});

test('a scrape that lands between two queries does not pair an old value with a new one', async () => {
  const { standIn, read } = await start({ '(dl)': { a: 99, b: 5 }, '(ul)': { a: 1, b: 1 } });
  standIn.afterAnswer = () => (standIn.series = { '(dl)': { a: 50, b: 5 }, '(ul)': { a: 2, b: 1 } });
  const { readings } = await read({ queries: { dlPct: percent('(dl)'), ulPct: percent('(ul)') } });
  expect(readings.map(({ cell }) => cell)).toEqual(['b']);
});

test.each<[string, (response: ServerResponse) => void]>([
  ['Redirects are not followed', (response) => response.writeHead(307, { Location: '/elsewhere' }).end()],
  ['401 Unauthorized. Check the credentials', (response) => response.writeHead(401).end()],
  ['502 Bad Gateway', (response) => response.writeHead(502).end('<html>')],
  ['not that of a Prometheus server', (response) => response.end('<html>')],
  ['larger than 8 MiB', (response) => response.write(Buffer.alloc(9 * 2 ** 20))],
  ['broke off', (response) => response.write('{', () => response.socket?.end())],
  [
    'Downlink load: bad query',
    (response) => response.writeHead(400).end('{"status":"error","error":"bad\\u0000query"}'),
  ],
])('says "%s"', async (message, fault) => {
  const { standIn, read } = await start();
  standIn.fault = fault;
  await expect(read()).rejects.toThrow(message);
  expect(standIn.requests).toHaveLength(1);
});

test('an answer that never ends runs out of time', async () => {
  const { standIn, read } = await start();
  standIn.fault = (response) => response.write('{');
  await expect(read({}, 100)).rejects.toThrow('did not answer within');
});
