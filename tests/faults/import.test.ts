import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { findServer } from '@/server/cli/importing/remote';
import { HEADROOM, runHeadroom, startNode } from '../support/cli';
import { createTestDatabase, query, type TestDatabase } from '../support/postgres';
import { API_TOKEN, spawnServer, startTestServer } from '../support/server';
import { lockTable } from '../postgres/fixtures';
import { scratchFolder } from '../support/scratch';
import {
  ambiguous,
  cellNames,
  csv,
  eventually,
  hourly,
  imported,
  previewed,
  storedLoads,
  uploadFolder,
} from '../postgres/imports/rig';

let database: TestDatabase;
let server: Awaited<ReturnType<typeof spawnServer>>;
const start = async () => void (server = await spawnServer(['--api-only', '--database-url', database.url]));
beforeAll(async () => {
  database = await createTestDatabase();
  await start();
});
afterAll(async () => {
  await server.stop();
  await database.drop();
});

function fileOf(content: string, name = 'load.csv') {
  const file = path.join(scratchFolder(), name);
  writeFileSync(file, content);
  return file;
}
const toServer = (url = server.url) => ({
  env: { NODE_ENV: 'production', HEADROOM_PORT: new URL(url).port, HEADROOM_API_TOKEN: API_TOKEN } as const,
});
const waitersOn = (table: string) => () =>
  query(database.url, `SELECT FROM pg_locks WHERE NOT granted AND relation = '${table}'::regclass`);

test('a dry run and an import give the same totals, and only the import stores', async () => {
  const file = fileOf(csv([...hourly('cli', [20, 92.5]), '2020-03-10 02:00,cli,,']), 'März & 100% "final" #2.csv');
  const totals = { cells: 1, samples: 2, skipped: 1, maxDlPct: 92.5 };
  expect(JSON.parse((await runHeadroom(['import', file, '--dry-run', '--json'], toServer())).stdout)).toMatchObject(
    totals,
  );
  expect(await cellNames(server)).toEqual([]);

  const { code, stdout } = await runHeadroom(['import', file, '--json'], toServer());
  expect([code, JSON.parse(stdout)]).toMatchObject([0, { ...totals, added: 2, name: path.basename(file) }]);
  const again = await runHeadroom(['import', file], toServer());
  expect(again.stdout).toMatch(/Downlink +"dl_pct", as percent.*Nothing was added: 2 samples were already stored/s);
});

test('a question is bad input that names its flag, and the flag settles it', async () => {
  const file = fileOf(ambiguous('asked'));
  for (const more of [['--dry-run'], []]) {
    const refused = await runHeadroom(['import', file, '--json', ...more], toServer());
    expect(refused).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(/03\/04\/2020.*--date-order/) });
  }
  const { stdout } = await runHeadroom(['import', file, '--json', '--date-order', 'mdy'], toServer());
  expect(JSON.parse(stdout).from).toBe('2020-03-04T10:00:00.000Z');
});

test('a demo previews but will not store; a wrong token or a stopped server is one line', async () => {
  const demo = await startTestServer({ demo: true, historyMinutes: '0' });
  onTestFinished(demo.stop);
  const content = csv(hourly('real', [20]));
  const { id, preview } = await previewed(demo, content);
  expect(preview?.survey.samples).toBe(1);
  await expect(demo.trpc.imports.upload.import.mutate({ id, save: false })).rejects.toThrow('never share a database');

  // Large, so that the refusal comes while it is still being sent.
  const file = fileOf(content.padEnd(30_000_000, '\n'));
  const fails = async (line: RegExp, ...more: string[]) => {
    const { code, stdout, stderr } = await runHeadroom(['import', file, ...more], toServer(demo.url));
    expect([code, stdout, stderr.replace(/^Sending.*\n/gm, '')]).toEqual([1, '', expect.stringMatching(line)]);
  };
  await fails(/^headroom: .*never share a database.*\n$/);
  await fails(/^headroom: .*does not know this token.*\n$/, '--token', 'wrong');
  await demo.stop();
  await fails(/^headroom: Cannot reach Headroom at .*\n$/);
});

test.for([
  [{}, {}, 'http://127.0.0.1:3000'],
  [{}, { HEADROOM_HOST: '0.0.0.0', HEADROOM_PORT: '8080' }, 'http://127.0.0.1:8080'],
  [{}, { HEADROOM_URL: 'https://noc.example/', HEADROOM_PORT: '8080' }, 'https://noc.example'],
  [{ port: '9' }, { HEADROOM_URL: 'https://noc.example', HEADROOM_HOST: '::1' }, 'http://[::1]:9'],
] as const)('with %j and %j the server is at %s', ([flags, env, url]) => {
  expect(findServer(flags, { NODE_ENV: 'test', ...env }).url).toBe(url);
});

test('Ctrl-C cancels the import on the server', async () => {
  const lock = await lockTable(database.url, 'audit_entry');
  const program = startNode([HEADROOM, 'import', fileOf(csv(hourly('interrupted', [20])))], toServer());
  await eventually(waitersOn('audit_entry')).toHaveLength(1);
  program.child.kill('SIGINT');
  expect(await program.finished).toMatchObject({ code: 1, stderr: expect.stringContaining('was cancelled') });
  await lock.release();
  expect((await server.call('GET', '/imports')).items[0].state).toBe('cancelled');
  expect(await storedLoads(database.url, 'interrupted')).toEqual([]);
});

test('after a kill, a stored import gets its cells, an unfinished one leaves nothing, and an old one expires', async () => {
  const old = await imported(server, csv(hourly('expired', [20])));
  const cells = await lockTable(database.url, 'cell');
  const stored = await imported(server, csv(hourly('stored', [20])), { wait: 'false' });
  await eventually(waitersOn('cell')).toHaveLength(1);
  const samples = await lockTable(database.url, 'network_load');
  const killed = await imported(server, csv(hourly('killed', [20])), { wait: 'false' });
  const inserting =
    "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock' AND query LIKE 'INSERT INTO sample%'";
  await eventually(() => query(database.url, inserting)).toHaveLength(1);
  const folder = await uploadFolder(database.url);

  await server.stop('SIGKILL');
  await Promise.all([cells.release(), samples.release()]);
  await query(database.url, "UPDATE file_import SET created_at = now() - interval '31 days' WHERE id = $1", [old.id]);
  expect(existsSync(folder)).toBe(true);
  await start();

  const stateOf = async ({ id }: { id: number }) => (await (await server.rest('GET', `/imports/${id}`)).json()).state;
  await eventually(() => Promise.all([old, stored, killed].map(stateOf))).toEqual([undefined, 'done', 'failed']);
  await eventually(() =>
    Promise.all(['expired', 'stored', 'killed'].map((cell) => storedLoads(database.url, cell))),
  ).toEqual([[], [20], []]);
  expect(await cellNames(server)).toContain('stored');
  expect(await cellNames(server)).not.toContain('killed');
  expect(existsSync(folder)).toBe(false);
});
