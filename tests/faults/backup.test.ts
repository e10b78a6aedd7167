import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { backUp } from '@/server/db/backup/back-up';
import { checkBackup, restore } from '@/server/db/backup/restore';
import { migrate } from '@/server/db/migrate';
import { runHeadroom } from '../support/cli';
import { createTestDatabase, query } from '../support/postgres';
import { scratchFolder } from '../support/scratch';
import { startTestServer } from '../support/server';
import { attach, cell, liveSessions, range } from '../postgres/fixtures';

/** Reached as its owner, who is no superuser. */
async function emptyDatabase() {
  const { url, drop } = await createTestDatabase();
  const owned = new URL(url);
  const name = owned.pathname.slice(1);
  await query(url, `CREATE ROLE ${name} LOGIN PASSWORD '${name}'; ALTER DATABASE ${name} OWNER TO ${name}`);
  onTestFinished(async () => {
    await drop();
    await query(process.env.HEADROOM_TEST_DATABASE_URL!, `DROP ROLE ${name}`);
  });
  return Object.assign(owned, { username: name, password: name }).href;
}

const relations = (url: string) =>
  query(url, "SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace");

test('a backup under load is of one moment, and a server runs on its restored copy', async () => {
  const [source, target, folder] = [await emptyDatabase(), await emptyDatabase(), scratchFolder()];
  const file = path.join(folder, 'noc.backup');
  const server = await startTestServer({ databaseUrl: source });
  onTestFinished(server.stop);
  await server.call('PUT', '/cells', [cell('a')]);
  let acknowledged = 0;
  const send = async () => {
    const n = acknowledged + 1;
    const answer = await server.rest('POST', '/commands', [attach(n)], { 'Idempotency-Key': `k${n}` });
    expect(await answer.json()).toMatchObject([{ outcome: 'ok' }]);
    acknowledged = n;
  };
  await send();

  const state = { done: false };
  const backup = runHeadroom(['backup', file, '--database-url', source, '--json']).finally(() => (state.done = true));
  while (!state.done) await send();
  const { code, stdout, stderr } = await backup;
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  const { tables } = JSON.parse(stdout);
  expect(tables).toMatchObject({ cell: 1, receipt: tables.session });
  expect([fs.readdirSync(folder), fs.statSync(file).mode & 0o777]).toEqual([['noc.backup'], 0o600]);

  const restored = await runHeadroom(['restore', file, '--database-url', target, '--json']);
  expect(JSON.parse(restored.stdout).tables).toEqual(tables);
  const copy = await startTestServer({ databaseUrl: target });
  onTestFinished(copy.stop);
  expect(tables.session).toBeGreaterThan(0);
  expect(await liveSessions(copy)).toEqual(range(tables.session).map((n) => `s${n}`));
  // Each bearer took one serial, in the transaction that stored it.
  expect(await query(target, 'SELECT next_bearer_serial::int AS next FROM installation')).toEqual([
    { next: tables.session + 1 },
  ]);
  await copy.call('PUT', '/cells', [cell('b')]);

  const again = await runHeadroom(['restore', file, '--database-url', target]);
  expect(again).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('it is not empty') });
});

const FIRST = `
  CREATE TABLE installation (kind text); INSERT INTO installation VALUES ('real');
  CREATE TABLE z_parent (id serial PRIMARY KEY, favourite int);
  CREATE TABLE a_child (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, parent int REFERENCES z_parent, note text,
                        length int GENERATED ALWAYS AS (length(note)) STORED, raw bytea, share float8, at timestamptz);
  ALTER TABLE z_parent ADD FOREIGN KEY (favourite) REFERENCES a_child;
  CREATE TABLE event (day int) PARTITION BY RANGE (day);
  CREATE TABLE event_first PARTITION OF event FOR VALUES FROM (0) TO (15);
  CREATE TABLE event_rest PARTITION OF event DEFAULT;
  CREATE TABLE total (events int); INSERT INTO total VALUES (0);
  CREATE FUNCTION count_event() RETURNS trigger LANGUAGE plpgsql AS
    'BEGIN UPDATE total SET events = events + 1; RETURN NULL; END';
  CREATE TRIGGER count_event AFTER INSERT ON event FOR EACH ROW EXECUTE FUNCTION count_event()`;
const NOTE = 'tab\t line\n\\.\n \\N 😀';

function migrationsIn(...scripts: string[]) {
  const folder = scratchFolder();
  for (const [index, sql] of scripts.entries()) {
    fs.mkdirSync(path.join(folder, `${index}_step`));
    fs.writeFileSync(path.join(folder, `${index}_step`, 'migration.sql'), sql);
  }
  return folder;
}

async function awkwardBackup() {
  const [url, file] = [await emptyDatabase(), path.join(scratchFolder(), 'awkward.backup')];
  const client = new pg.Client({ connectionString: url });
  await client.connect();
  await migrate(client, migrationsIn(FIRST)).finally(() => client.end());
  await query(
    url,
    `DROP TABLE event_first; CREATE TABLE event_later PARTITION OF event FOR VALUES FROM (10) TO (20);
     INSERT INTO event VALUES (12), (99); INSERT INTO z_parent DEFAULT VALUES;
     INSERT INTO a_child (parent, note, raw, share, at)
     VALUES (1, ${pg.escapeLiteral(NOTE)}, '\\x00ff', 0.1::float8 + 0.2, '2026-03-04 05:06:07.008Z');
     UPDATE z_parent SET favourite = 1; CREATE TABLE "Someone's notes" (a int);
     ALTER ROLE CURRENT_USER SET DateStyle = 'SQL, DMY'; ALTER ROLE CURRENT_USER SET extra_float_digits = -3`,
  );
  await backUp(url, file);
  return file;
}

test('partitions, sequences, circular keys and triggers come back, and later migrations see the rows', async () => {
  const [file, url] = [await awkwardBackup(), await emptyDatabase()];
  const later = migrationsIn(FIRST, 'ALTER TABLE a_child RENAME note TO remark; UPDATE total SET events = events * 10');
  expect(await restore(file, url, later)).toMatchObject({ migrated: ['1_step'], leftOut: ["Someone's notes"] });

  const at = new Date('2026-03-04T05:06:07.008Z');
  expect(await query(url, 'SELECT * FROM a_child')).toEqual([
    { id: 1, parent: 1, remark: NOTE, length: [...NOTE].length, raw: Buffer.of(0, 255), share: 0.1 + 0.2, at },
  ]);
  expect(await query(url, 'SELECT tableoid::regclass::text AS part FROM event ORDER BY day')).toEqual([
    { part: 'event_later' },
    { part: 'event_rest' },
  ]);
  await query(url, 'INSERT INTO event VALUES (13)');
  expect(await query(url, 'SELECT events FROM total')).toEqual([{ events: 21 }]);
  expect(await query(url, 'INSERT INTO z_parent DEFAULT VALUES RETURNING id')).toEqual([{ id: 2 }]);
  expect(await query(url, 'INSERT INTO a_child DEFAULT VALUES RETURNING id')).toEqual([{ id: 2 }]);
  await expect(query(url, 'INSERT INTO a_child (parent) VALUES (9)')).rejects.toThrow('foreign key');
});

test('a file that cannot be restored is refused with its cause, and leaves nothing', async () => {
  const [file, url, known] = [await awkwardBackup(), await emptyDatabase(), migrationsIn(FIRST)];
  const whole = fs.readFileSync(file);
  const edited = (from: string, to: string) =>
    gzipSync(Buffer.from(gunzipSync(whole).toString('latin1').replace(from, to), 'latin1'));
  const bad = `${file}.bad`;
  for (const [bytes, cause] of [
    [whole.subarray(0, whole.length >> 1), 'is cut off'],
    [whole.subarray(0, -1), 'is cut off'],
    [gzipSync(gunzipSync(whole).subarray(0, -40)), 'is cut off'],
    [edited('tab', 'tub'), 'is damaged'],
    [edited('format 001', 'format 002'), 'newer Headroom'],
    [Buffer.from('PGDMP, the backup of another program'), 'is not a Headroom backup'],
    [gzipSync('time,cell,load\n'.repeat(9)), 'is not a Headroom backup'],
  ] as const) {
    fs.writeFileSync(bad, bytes);
    await expect(checkBackup(bad, known)).rejects.toThrow(cause);
    await expect(restore(bad, url, known)).rejects.toThrow(cause);
  }
  await expect(restore(file, url, migrationsIn(FIRST, 'SELECT 1 / 0'))).rejects.toThrow('failed and was undone');
  await expect(backUp(url, bad)).rejects.toThrow('nothing to back up');
  expect(await relations(url)).toEqual([]);

  const dataDir = path.join(path.dirname(file), 'data');
  const newer = await runHeadroom(['restore', file, '--data-dir', dataDir]);
  expect(newer).toMatchObject({ code: 2, stderr: expect.stringContaining('does not know its migration 0_step') });
  expect(fs.existsSync(dataDir)).toBe(false);
});

test("a newer version's database is refused and left as it is, though migrations are missing from it", async () => {
  const url = await emptyDatabase();
  await restore(await awkwardBackup(), url, migrationsIn(FIRST));
  const look = async () => [await relations(url), await query(url, 'SELECT * FROM _prisma_migrations')];
  const before = await look();
  await expect(startTestServer({ databaseUrl: url })).rejects.toThrow('It belongs to a newer version');
  expect(await look()).toEqual(before);
});
