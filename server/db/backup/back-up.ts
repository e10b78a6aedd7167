import { isDeepStrictEqual } from 'node:util';
import type pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { InputError } from '@/lib/input-error';
import packageJson from '@/package.json';
import { connect, describeTarget, serverFacts } from '../connect';
import { readRecord, RECORD_TABLE } from '../migrate';
import { listOf, prepareToCopy, quoted, readPartitions, readSequences, readTables, relationNames } from './catalogue';
import { END_OF_TABLE } from './format';
import type { Copied, Manifest } from './manifest';
import { writeBackupFile } from './write-file';

/** Copies the database as it was at one moment, while commits go on. It changes nothing, and migrates nothing. */
export async function backUp(url: string, file: string): Promise<Copied & { bytes: number }> {
  const target = describeTarget(url);
  const client = await connect(url, target);
  try {
    await prepareToCopy(client);
    const manifest = await takeSnapshot(client, target);
    const rows = new Map<string, number>();
    return { manifest, rows, bytes: await writeBackupFile(file, contents(client, manifest, rows)) };
  } finally {
    await client.end();
  }
}

async function takeSnapshot(client: pg.ClientBase, target: string): Promise<Manifest> {
  const neverUsed = new InputError(`Headroom has never run on ${target}, so there is nothing to back up.`);
  const relations = await relationNames(client);
  if (![RECORD_TABLE, 'installation'].every((name) => relations.includes(name))) throw neverUsed;

  const tables = await readTables(client);
  // Before the first query, which takes the snapshot: a dropped partition is gone from older snapshots too.
  await client.query(`
    BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY;
    LOCK TABLE ${listOf(tables.map(({ name }) => name))} IN ACCESS SHARE MODE`);
  if (!isDeepStrictEqual(await readTables(client), tables)) {
    throw new Error('The tables changed as the backup began. Run it again.');
  }
  const [installation] = (await client.query<{ kind: string }>('SELECT kind FROM installation')).rows;
  if (!installation) throw neverUsed;
  return {
    version: packageJson.version,
    createdAt: new Date().toISOString(),
    kind: installation.kind,
    postgres: (await serverFacts(client)).major,
    migrations: (await readRecord(client)).map(({ name, checksum }) => ({ name, checksum })),
    tables,
    partitions: await readPartitions(client),
    sequences: await readSequences(client),
  };
}

async function* contents(client: pg.ClientBase, manifest: Manifest, rows: Map<string, number>): AsyncGenerator<Buffer> {
  yield Buffer.from(JSON.stringify(manifest));
  for (const { name, columns } of manifest.tables) {
    const copy = client.query(copyTo(`COPY (SELECT ${listOf(columns)} FROM ${quoted(name)}) TO STDOUT`));
    // Ending the connection in mid-copy, after a failed write, reports one more error.
    copy.on('error', () => undefined);
    let count = 0;
    for await (const chunk of copy as AsyncIterable<Buffer>) {
      for (let at = chunk.indexOf(10); at !== -1; at = chunk.indexOf(10, at + 1)) count += 1;
      yield chunk;
    }
    rows.set(name, count);
    yield END_OF_TABLE;
  }
}
