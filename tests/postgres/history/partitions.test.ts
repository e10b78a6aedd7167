import fs from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { DAY_MS, HOUR_MS } from '@/lib/time';
import { expireHistory } from '@/server/db/expire';
import { listPartitions, makePartitions, missingPartitions } from '@/server/db/history/partitions';
import { migrate } from '@/server/db/migrate';
import { purge } from '@/server/measurements/imports/aftermath';
import { PACKAGE_ROOT } from '@/server/package-root';
import { createTestDatabase, query } from '../../support/postgres';
import { attach, report } from '../fixtures';
import { startRig } from '../runtime/rig';
import { scratchFolder } from '../../support/scratch';

const MONTH_MS = 30 * DAY_MS;
const FIRST = Date.UTC(2026, 1, 1);

const placesOf = async (url: string, table: string) =>
  (await query(url, `SELECT DISTINCT tableoid::regclass::text AS place FROM ${table} ORDER BY 1`)).map(
    ({ place }) => place,
  );

async function connectTo(url: string) {
  const client = new pg.Client({ connectionString: url }).on('error', () => undefined);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

test('a commit finds a place at any time, and whole days are dropped, but never under a reader or an import', async () => {
  const rig = await startRig();
  let ue = 0;
  const dropAt = (at: number) => {
    rig.clock.now = at;
    return rig.submit(report(10), attach(++ue), report(85));
  };
  await dropAt(FIRST - 3 * DAY_MS);
  await dropAt(FIRST);
  await makePartitions(rig.db, FIRST, MONTH_MS);
  await dropAt(FIRST + DAY_MS + HOUR_MS);
  await dropAt(FIRST + 900 * DAY_MS);
  expect(await placesOf(rig.url, 'decision')).toEqual(['decision_20260201', 'decision_20260202', 'decision_rest']);
  expect(await placesOf(rig.url, 'sample')).toEqual(['sample_20260201', 'sample_20260202', 'sample_rest']);
  expect(await rig.db.decision.count()).toBe(4);
  expect(await rig.db.networkLoad.aggregate({ _sum: { samples: true } })).toEqual({ _sum: { samples: 4 } });

  const measured = { cell: 'file', dlPct: 5, dlModelled: false, ulModelled: false, importId: 7 };
  await rig.db.sample.createMany({ data: [0, FIRST].map((at) => ({ ...measured, at: new Date(at) })) });
  const expire = () => expireHistory(rig.db, FIRST + DAY_MS + 2 * HOUR_MS + MONTH_MS, MONTH_MS);
  const reader = await connectTo(rig.url);
  await reader.query('BEGIN; SELECT FROM decision');
  await Promise.all([expire(), dropAt(rig.clock.now + 1)]);
  expect(await placesOf(rig.url, 'decision')).toContain('decision_20260201');
  await reader.query('COMMIT');
  await expire();
  expect(await listPartitions(rig.db, 'decision')).toMatchObject([{ name: 'decision_20260202' }]);
  expect(await rig.db.decision.count()).toBe(3);
  const early = { at: { lt: new Date(FIRST + DAY_MS) } };
  for (const table of [rig.db.sample, rig.db.networkLoad, rig.db.networkLoadFine])
    expect(await table.findMany({ where: early })).toMatchObject([{ importId: 7 }, { importId: 7 }]);

  await purge(rig.db, 7, new AbortController().signal);
  await expire();
  expect(await listPartitions(rig.db, 'sample')).toMatchObject([{ name: 'sample_20260202' }]);
  for (const table of [rig.db.sample, rig.db.networkLoad, rig.db.networkLoadFine])
    expect(await table.count({ where: early })).toBe(0);
  expect(await rig.db.sample.count()).toBe(3);
});

test('a long retention makes longer partitions, which stop short of those that exist', () => {
  const days = (from: number, to: number) => ({ from: FIRST + from * DAY_MS, to: FIRST + to * DAY_MS });
  expect(missingPartitions('sample', [days(-9, -8), days(4, 5)], days(0.5, 6), 96 * DAY_MS)).toEqual([
    { name: 'sample_20260201', ...days(0, 3) },
    { name: 'sample_20260204', ...days(3, 4) },
    { name: 'sample_20260206', ...days(5, 8) },
  ]);
});

test('the migration keeps every row, and gives each day its partition', async () => {
  const { url, drop } = await createTestDatabase();
  onTestFinished(drop);
  const earlier = scratchFolder();
  fs.cpSync(`${PACKAGE_ROOT}/prisma/migrations`, earlier, {
    recursive: true,
    filter: (file) => !/^\d/.test(path.basename(file)) || path.basename(file) < '2026122015',
  });
  const client = await connectTo(url);
  await migrate(client, earlier);
  await client.query(`
    INSERT INTO decision SELECT n, timestamptz '2026-02-01Z' + n * interval '12 hours', 'DROP', 'MANUAL', 'a', n, 9, 9, 'Web', false, '{}'
    FROM generate_series(1, 3) n;
    INSERT INTO sample VALUES ('a', '2026-02-01T00:00:01Z', 10, 20, false, true, 0, null, 0),
      ('a', '2026-02-01T00:00:11Z', 40, null, false, false, 1, null, 0), ('a', '2019-01-01Z', 5, 6, false, false, null, '{}', 3)`);
  const contents = () =>
    Promise.all(['decision', 'sample', 'network_load'].map((table) => query(url, `TABLE ${table} ORDER BY at`)));
  const before = await contents();

  await migrate(client);
  expect(await contents()).toEqual(before);
  expect(await placesOf(url, 'decision')).toEqual(['decision_20260201', 'decision_20260202']);
  expect(await placesOf(url, 'sample')).toEqual(['sample_20260201', 'sample_rest']);
  expect(await query(url, 'SELECT peak_sum FROM network_load_fine ORDER BY at')).toEqual(
    [6, 20, 40].map((sum) => ({ peak_sum: sum })),
  );
});
