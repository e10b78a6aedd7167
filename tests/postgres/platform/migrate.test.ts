import fs from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { beforeEach, expect, test } from 'vitest';
import { migrate } from '@/server/db/migrate';
import { createTestDatabase, query } from '@/tests/support/postgres';
import { scratchFolder } from '../../support/scratch';

let url: string;

beforeEach(async () => {
  const database = await createTestDatabase();
  url = database.url;
  return database.drop;
});

async function migrateWith(migrations: Record<string, string>) {
  const folder = scratchFolder();
  for (const [name, sql] of Object.entries(migrations)) {
    fs.mkdirSync(path.join(folder, name));
    fs.writeFileSync(path.join(folder, name, 'migration.sql'), sql);
  }
  const client = new pg.Client({ connectionString: url });
  await client.connect();
  return migrate(client, folder).finally(() => client.end());
}

const FIRST = { '1_first': 'CREATE TABLE t (a int);\n' };
const BOTH = { '2_second': 'ALTER TABLE t ADD b int;\n', ...FIRST };

test('applies only what is missing', async () => {
  expect(await migrateWith(FIRST)).toEqual(['1_first']);
  expect(await migrateWith(BOTH)).toEqual(['2_second']);
  expect(await migrateWith(BOTH)).toEqual([]);
  expect(await query(url, 'SELECT a, b FROM t')).toEqual([]);
});

test('records a migration as Prisma does, with the SHA-256 of its file', async () => {
  await migrateWith(FIRST);
  const [{ checksum }] = await query(url, "SELECT encode(sha256($1), 'hex') AS checksum", [FIRST['1_first']]);
  expect(await query(url, 'TABLE _prisma_migrations')).toEqual([
    {
      id: expect.stringMatching(/^[\da-f-]{36}$/),
      checksum,
      migration_name: '1_first',
      started_at: expect.any(Date),
      finished_at: expect.any(Date),
      rolled_back_at: null,
      logs: null,
      applied_steps_count: 1,
    },
  ]);
});

test('applies each once, in order, when several start together', async () => {
  const applied = await Promise.all([migrateWith(BOTH), migrateWith(BOTH), migrateWith(BOTH)]);
  expect(applied.flat()).toEqual(['1_first', '2_second']);
});

test('undoes a migration that fails, so that a mended one can follow', async () => {
  const broken = { ...FIRST, '2_second': 'ALTER TABLE t ADD b int; SELECT 1 / 0;' };
  await expect(migrateWith(broken)).rejects.toThrow('Migration 2_second failed and was undone: division by zero');
  expect(await migrateWith(BOTH)).toEqual(['2_second']);
});

test('refuses the database of a newer version', async () => {
  await migrateWith(BOTH);
  await expect(migrateWith(FIRST)).rejects.toThrow('does not know (2_second)');
});

test('refuses a migration that was edited, but not one whose line ends changed', async () => {
  await migrateWith(FIRST);
  expect(await migrateWith({ '1_first': 'CREATE TABLE t (a int);\r\n' })).toEqual([]);
  await expect(migrateWith({ '1_first': 'CREATE TABLE t (z int);\n' })).rejects.toThrow('1_first has been changed');
});

test("refuses to go on from a migration that Prisma's tool left unfinished", async () => {
  await migrateWith(FIRST);
  await query(url, 'UPDATE _prisma_migrations SET finished_at = NULL');
  await expect(migrateWith(BOTH)).rejects.toThrow('1_first was left unfinished');
});

test('leaves the tables alone for as long as an earlier release is active on them', async () => {
  const leased = { '0_lease': 'CREATE TABLE lease (pid int);\n', ...FIRST };
  await migrateWith(leased);
  const active = new pg.Client({ connectionString: url });
  await active.connect();
  await active.query('INSERT INTO lease VALUES (pg_backend_pid())');

  expect(await migrateWith(leased)).toEqual([]);
  await expect(migrateWith({ ...leased, ...BOTH })).rejects.toThrow('an earlier release of Headroom is still active');
  await active.query('UPDATE lease SET pid = NULL');
  await active.end();
  expect(await migrateWith({ ...leased, ...BOTH })).toEqual(['2_second']);
});
