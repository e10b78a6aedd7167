import path from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '@/lib/input-error';
import { DAY_MS } from '@/lib/time';
import { resolveSettings, type ServeFlags } from '@/server/cli/serving/settings';

const resolve = (flags: ServeFlags, env = {}) => resolveSettings(flags, { NODE_ENV: 'test', ...env });

test('by default a real network is served on loopback, from embedded Postgres', () => {
  expect(resolve({})).toMatchObject({
    kind: 'real',
    host: '127.0.0.1',
    port: 3_000,
    databaseUrl: undefined,
    retentionMs: 30 * DAY_MS,
    apiToken: undefined,
  });
  expect(resolve({ demo: true })).toMatchObject({ kind: 'demo', retentionMs: DAY_MS });
  expect(resolve({ demo: true, replay: 'a.csv' })).toMatchObject({
    kind: 'replay',
    replay: { file: 'a.csv', growth: 1 },
  });
});

test.for([
  ['demo', 'HEADROOM_DEMO', 'true'],
  ['replay', 'HEADROOM_REPLAY', 'b.csv'],
  ['seed', 'HEADROOM_SEED', '7'],
  ['historyMinutes', 'HEADROOM_HISTORY_MINUTES', '0'],
  ['host', 'HEADROOM_HOST', '::1'],
  ['port', 'HEADROOM_PORT', '0'],
  ['publicUrl', 'HEADROOM_PUBLIC_URL', 'https://noc.example'],
  ['dataDir', 'HEADROOM_DATA_DIR', 'data'],
  ['databaseUrl', 'HEADROOM_DATABASE_URL', 'postgresql://localhost/a'],
  ['databaseUrl', 'DATABASE_URL', 'postgresql://localhost/a'],
  ['retentionDays', 'HEADROOM_RETENTION_DAYS', '0.5'],
  ['silentAfter', 'HEADROOM_SILENT_AFTER', '60'],
  ['logLevel', 'HEADROOM_LOG_LEVEL', 'debug'],
])('%s can be set as %s, and an empty variable is unset', ([flag, variable, value]) => {
  expect(resolve({}, { [variable]: value })).toEqual(resolve({ [flag]: value }));
  expect(resolve({}, { [variable]: value })).not.toEqual(resolve({}));
  expect(resolve({}, { [variable]: ' ' })).toEqual(resolve({}));
});

test('a flag wins over its variable, and that over DATABASE_URL', () => {
  const env = { HEADROOM_PORT: 'bad', HEADROOM_DATABASE_URL: 'ours', DATABASE_URL: 'general', HEADROOM_GROWTH: '1.6' };
  expect(resolve({ port: '80', replay: 'a.csv' }, env)).toMatchObject({
    port: 80,
    databaseUrl: 'ours',
    replay: { growth: 1.6 },
  });
});

test('real data, the town and each replayed file have a folder of their own', () => {
  const folders = [{}, { demo: true }, { replay: 'a.csv' }, { replay: 'b.csv' }].map(
    (flags) => resolve({ dataDir: 'data', ...flags }).dataDir,
  );
  expect(new Set(folders).size).toBe(4);
  for (const folder of folders) expect(path.dirname(folder)).toBe(path.resolve('data'));
});

test.for([
  [{ port: 'http' }, {}, '--port: must be a number'],
  [{ port: '65536' }, {}, '--port: must be at most 65535'],
  [{}, { HEADROOM_PORT: '1.5' }, 'HEADROOM_PORT: must be a whole number'],
  [{ host: '' }, {}, '--host: must not be empty'],
  [{ dataDir: '' }, {}, '--data-dir: must not be empty'],
  [{ retentionDays: '0' }, {}, '--retention-days: must be above 0'],
  [{ publicUrl: 'noc.example' }, {}, '--public-url: must be an http or https URL'],
  [{}, { HEADROOM_DEMO: 'perhaps' }, 'HEADROOM_DEMO: must be true or false'],
  [{ growth: '2' }, {}, '--growth goes with --replay'],
] as const)('%j with %j is bad input', ([flags, env, message]) => {
  expect(() => resolve(flags, env)).toThrow(InputError);
  expect(() => resolve(flags, env)).toThrow(message);
});
