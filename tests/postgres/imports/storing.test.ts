import { gzipSync } from 'node:zlib';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { MINUTE_MS } from '@/lib/time';
import { MOST_FILES } from '@/server/measurements/imports/uploads';
import { query } from '../../support/postgres';
import { attach, cell, DROPPING, expectProblem, liveSessions, lockTable, range, useServer } from '../fixtures';
import {
  ambiguous,
  cellNames,
  copiesHeld,
  csv,
  eventually,
  hourly,
  imported,
  post,
  previewed,
  storedLoads,
  whenRead,
} from './rig';

const server = useServer(DROPPING);
const loads = (name: string) => storedLoads(server.databaseUrl, name);
const DAY = { from: Date.UTC(2020, 2, 10), to: Date.UTC(2020, 2, 11) };

test('a file adds only what is new, never overwrites, and takes only its own samples when it goes', async () => {
  const file = csv([...hourly('north', [20, 30, 40]), '2020-03-10 03:00,north,NIL,NIL']);
  const first = await imported(server, gzipSync(file));
  expect(first).toMatchObject({ state: 'done', cells: 1, samples: 3, skipped: 1, maxDlPct: 40, added: 3, newCells: 1 });
  expect(await server.call('GET', '/cells')).toMatchObject([{ id: 'north', mode: 'observe' }]);

  expect(await imported(server, file)).toMatchObject({
    ...{ added: 0, alreadyStored: 3, differing: 0, newCells: 0 },
    message: 'Nothing was added: 3 samples were already stored.',
  });
  const overlap = await imported(server, csv(hourly('north', [30, 99, 50], 1)));
  expect(overlap).toMatchObject({ added: 1, alreadyStored: 2, differing: 1 });
  expect(await loads('north')).toEqual([20, 30, 40, 50]);

  await server.call('DELETE', `/imports/${first.id}`);
  expect(await loads('north')).toEqual([50]);
  expect(await query(server.databaseUrl, 'SELECT import_id, dl_pct FROM network_load')).toEqual([
    { import_id: overlap.id, dl_pct: 50 },
  ]);
  await expectProblem(server.rest('GET', `/imports/${first.id}`), 404);
  const page = await server.call('GET', '/imports?limit=1');
  expect(page.items).toMatchObject([{ id: overlap.id }]);
  expect(await server.call('GET', `/imports?cursor=${page.nextCursor}`)).toMatchObject({
    items: [{ added: 0 }],
    nextCursor: null,
  });
  const audited = await query(
    server.databaseUrl,
    "SELECT action FROM audit_entry WHERE target = 'load.csv' ORDER BY id",
  );
  expect(audited.map(({ action }) => action)).toEqual(['import.add', 'import.add', 'import.add', 'import.remove']);
  expect(await copiesHeld(server.databaseUrl)).toEqual([]);
});

test('odd names stay text, and metrics are kept', async () => {
  const name = `a "b", \\N'); --é`;
  const file = `time,cell,dl_pct,users\n2020-03-10 00:00,"${name.replaceAll('"', '""')}",55,12\n`;
  const mapping = JSON.stringify({ metrics: { users: { columns: ['users'] } } });
  const { id, ...answer } = await imported(server, file, { name: '../../%s\0 <b>.csv', mapping });
  expect(answer.name).toBe('../../%s  <b>.csv');
  expect(
    await query(server.databaseUrl, 'SELECT cell, ul_pct, metrics FROM sample WHERE import_id = $1', [id]),
  ).toEqual([{ cell: name, ul_pct: null, metrics: { users: 12 } }]);
  const { buckets } = await server.trpc.history.loadBetween.query({ ...DAY, importId: id });
  expect(buckets).toMatchObject([{ at: DAY.from, dlPct: 55 }]);
});

test("last week's file drops nothing; a fresh sample is acted on, once", async () => {
  await server.call('PUT', '/cells', [cell('a')]);
  await server.call(
    'POST',
    '/commands',
    range(20).map((n) => attach(n)),
  );
  const minutesAgo = (minutes: number, load: number) =>
    `${new Date(Date.now() - minutes * MINUTE_MS).toISOString()},a,${load},10`;

  await imported(server, csv([minutesAgo(7 * 24 * 60, 100), minutesAgo(30, 100)]));
  // A file whose zone is wrong has samples that only look fresh.
  await imported(server, csv([minutesAgo(10, 100), minutesAgo(-50, 100)]));
  expect(await liveSessions(server)).toHaveLength(20);

  const fresh = csv([minutesAgo(1, 85)]);
  await imported(server, fresh);
  const left = (await liveSessions(server)).length;
  expect(left).toBeLessThan(20);
  expect(left).toBeGreaterThan(0);
  await imported(server, fresh.replace(',85,', ',100,'));
  expect(await liveSessions(server)).toHaveLength(left);
});

test('a refused file leaves nothing, and says why', async () => {
  expect(await expectProblem(post(server, ambiguous('unsure')), 400, 'mapping.dateOrder')).toContain('03/04/2020');
  const cutOff = gzipSync(csv(hourly('unsure', range(24)))).subarray(0, -20);
  expect(await expectProblem(post(server, cutOff), 400)).toMatch(/cut short/);
  await expectProblem(post(server, 'x', { mapping: '{"timeZone":"Mars"}' }), 400, 'mapping.timeZone');
  await expectProblem(post(server, 'x', { mapping: '{' }), 400, 'mapping');
  expect(await loads('unsure')).toEqual([]);
  expect(await cellNames(server)).not.toContain('unsure');
});

test('a failure or a cancel after the samples are written leaves none, and no cells', async () => {
  // The audit entry is the last thing that an import writes.
  const lock = await lockTable(server.databaseUrl, 'audit_entry');
  const start = () => imported(server, csv(hourly('never', [20, 30])), { wait: 'false' });
  const waiters = () =>
    query(server.databaseUrl, "SELECT FROM pg_locks WHERE NOT granted AND relation = 'audit_entry'::regclass");

  const [cancelled, queued] = [await start(), await start()];
  await eventually(waiters).toHaveLength(1);
  expect(await server.call('GET', `/imports/${queued.id}`)).toMatchObject({ state: 'waiting' });
  for (const { id } of [queued, cancelled])
    expect(await server.call('POST', `/imports/${id}/cancel`)).toMatchObject({ state: 'cancelled' });

  const failed = await start();
  await eventually(waiters).toHaveLength(1);
  await lock.cutOffWaiters();
  await eventually(() => server.call('GET', `/imports/${failed.id}`)).toMatchObject({ state: 'failed' });
  await lock.release();

  expect(await loads('never')).toEqual([]);
  expect(await cellNames(server)).not.toContain('never');
  await eventually(() => copiesHeld(server.databaseUrl)).toEqual([]);
});

test('a report for a row that an import is writing does not wait for the import', async () => {
  await server.call('PUT', '/cells', [cell('busy')]);
  // An open transaction with the file's last row keeps the import in the middle of its insert.
  const obstacle = new pg.Client({ connectionString: server.databaseUrl });
  await obstacle.connect();
  onTestFinished(() => obstacle.end());
  await obstacle.query(
    `BEGIN; INSERT INTO sample (cell, at, dl_modelled, ul_modelled) VALUES ('busy', '2020-03-10T02:00Z', false, false)`,
  );
  const answer = imported(server, csv(hourly('busy', [20, 30, 40])));
  const blocked = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'transactionid'";
  await eventually(() => query(server.databaseUrl, blocked)).toHaveLength(1);

  await server.call('POST', '/commands', [
    { op: 'report', cell: 'busy', dlPct: 25, ulPct: 10, measuredAt: '2020-03-10T00:00:00Z' },
  ]);
  await obstacle.query('ROLLBACK');
  expect(await answer).toMatchObject({ added: 2, alreadyStored: 1, differing: 1 });
  expect(await loads('busy')).toEqual([25, 30, 40]);
});

test('a saved mapping answers for files with the same columns, until it is deleted', async () => {
  const { upload, mappings } = server.trpc.imports;
  // In GBK. Such a file shows no columns until its encoding is known.
  const inGbk = (suffix: string) => Buffer.from(ambiguous(`\xb2\xe2\xca\xd4\xd0\xa1\xc7\xf8${suffix}`), 'latin1');
  const { id, preview } = await previewed(server, inGbk('1'), 'first.csv');
  expect(preview?.survey.questions).not.toEqual([]);
  await expect(upload.import.mutate({ id, save: true })).rejects.toMatchObject({ data: { httpStatus: 409 } });
  await upload.examine.mutate({ id, mapping: { encoding: 'gbk', dateOrder: 'dmy', timeZone: '+02:00' } });
  expect((await whenRead(server, id)).preview).toMatchObject({ cells: [{ cell: '测试小区1', isNew: true }] });
  await upload.import.mutate({ id, save: true });

  expect(await imported(server, inGbk('2'))).toMatchObject({
    savedFrom: 'first.csv',
    from: '2020-04-03T08:00:00.000Z',
  });
  const [saved] = await mappings.list.query();
  await mappings.delete.mutate({ fingerprint: saved!.fingerprint });
  await expectProblem(post(server, ambiguous('third')), 400, 'mapping.dateOrder');
});

test('a file may be larger than other bodies, but only so many are held', async () => {
  const remark = 'x'.repeat(800_000);
  const large = `time,cell,dl_pct,remark\n${range(23)
    .map((hour) => `2020-03-10 ${String(hour).padStart(2, '0')}:00,large,50,${remark}\n`)
    .join('')}`;
  expect(large.length).toBeGreaterThan(16 * 2 ** 20);
  expect(await imported(server, large)).toMatchObject({ added: 23 });

  const empty = async function* () {};
  const held = await Promise.all(range(MOST_FILES).map(() => server.services.imports.receive('held.csv', empty())));
  expect(await expectProblem(post(server, 'x'), 503)).toContain('Try again shortly');
  for (const upload of held) await upload.discard();
});
