import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { resolveSettings } from '@/server/cli/serving/settings';
import { endsMidLine, lookAt } from '@/server/measurements/imports/folder';
import { createTestDatabase } from '../../support/postgres';
import { startTestServer } from '../../support/server';
import { scratchFolder } from '../../support/scratch';
import { ambiguous, cellNames, csv, eventually, hourly, storedLoads, whenRead } from './rig';

test('a watched folder waits for whole files, asks on the screen, and remembers across a restart', async () => {
  const folder = scratchFolder();
  const put = (name: string, content: string | Uint8Array) => writeFileSync(path.join(folder, name), content);
  const database = await createTestDatabase();
  const flags = { databaseUrl: database.url, watchDir: folder, watchSettle: '0.2' };
  let server = await startTestServer(flags);
  onTestFinished(() => server.stop().then(database.drop));
  const held = async () =>
    (await server.trpc.imports.folder.get.query())!.held.toSorted((a, b) => a.name.localeCompare(b.name));

  const packed = gzipSync(csv(hourly('slow', [20, 30, 85])));
  put('slow.csv.gz', packed.subarray(0, -12));
  for (const name of ['.hidden.csv', 'a.csv.part', 'a.tmp']) put(name, csv(hourly('unfinished', [20])));
  put('ask-1.csv', ambiguous('one'));
  put('ask-2.csv', ambiguous('two'));
  await eventually(held).toMatchObject([
    { name: 'ask-1.csv', asks: true },
    { name: 'ask-2.csv', asks: true },
    { name: 'slow.csv.gz', asks: false },
  ]);
  expect(await cellNames(server)).toEqual([]);

  const { folder: waiting, upload } = server.trpc.imports;
  await expect(waiting.open.mutate({ path: path.join(folder, 'a.tmp') })).rejects.toThrow('no longer waiting');
  const { id } = await waiting.open.mutate({ path: path.join(folder, 'ask-1.csv') });
  await upload.examine.mutate({ id, mapping: { dateOrder: 'dmy' } });
  await whenRead(server, id);
  put('slow.csv.gz', packed);
  await upload.import.mutate({ id, save: true });
  await eventually(() => cellNames(server)).toEqual(['one', 'slow', 'two']);
  expect(await storedLoads(database.url, 'slow')).toEqual([20, 30, 85]);
  expect(await held()).toEqual([]);

  await server.stop();
  mkdirSync(path.join(folder, 'day 2'));
  put('day 2/später #1.csv', csv(hourly('later', [20])));
  server = await startTestServer(flags);
  // Older files go first, so any that had been forgotten would be in the list by now.
  await eventually(() => cellNames(server)).toContain('later');
  const { items } = await server.trpc.imports.list.query();
  expect(items.map(({ name }) => name).sort()).toEqual(['ask-1.csv', 'ask-2.csv', 'slow.csv.gz', 'später #1.csv']);
  expect(readdirSync(folder)).toHaveLength(7);
});

test.for([
  ['a table cut in a number', 'time,dl\n10:00,8', true],
  ['a whole table', 'time,dl\r\n10:00,85\r\n', false],
  ['a whole table in UTF-16', Buffer.from('time,dl\n', 'utf16le'), false],
  ['a gzip, which its reader checks', gzipSync('time'), false],
] as const)('%s is told by its end', async ([, content, midLine]) => {
  const file = path.join(scratchFolder(), 'file');
  writeFileSync(file, content);
  expect(await endsMidLine((await lookAt(file))!)).toBe(midLine);
});

test('the folder must exist, and a simulation watches none', () => {
  const [folder, env] = [scratchFolder(), { NODE_ENV: 'test' } as const];
  expect(() => resolveSettings({ watchDir: path.join(folder, 'typo') }, env)).toThrow('--watch-dir: must be a folder');
  expect(() => resolveSettings({ watchDir: folder, demo: true }, env)).toThrow('never share a database');
});
