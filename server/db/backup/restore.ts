import { pipeline } from 'node:stream/promises';
import { isDeepStrictEqual } from 'node:util';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { InputError } from '@/lib/input-error';
import { checkServer, connect, describeTarget, serverFacts } from '../connect';
import { messageOf } from '../embedded/errors';
import { createRecord, PRISMA_LOCK, readMigrations, runMigration, type Migration } from '../migrate';
import { listOf, prepareToCopy, quoted, readPartitions, readSafeguards, readTables, relationNames } from './catalogue';
import type { Copied, Manifest } from './manifest';
import { BackupReader } from './read-file';

export interface Restored extends Copied {
  /** The migrations that came after the backup. */
  readonly migrated: readonly string[];
  /** Tables that stood beside Headroom's, and that no migration makes. */
  readonly leftOut: readonly string[];
}

/** Reads the whole file, and refuses one that could not be restored. It needs no database. */
export async function checkBackup(file: string, migrationsFolder?: string): Promise<Manifest> {
  const reader = new BackupReader(file);
  try {
    const manifest = await reader.manifest();
    for (let left = manifest.tables.length; left > 0; left--) await reader.skipRows();
    await reader.finish();
    checkMigrations(file, manifest, await readMigrations(migrationsFolder));
    return manifest;
  } finally {
    reader.close();
  }
}

function checkMigrations(file: string, { migrations, version }: Manifest, known: readonly Migration[]): void {
  const stranger = migrations.find(
    ({ name, checksum }) => !known.some((own) => own.name === name && own.checksum === checksum),
  );
  if (!stranger) return;
  throw new InputError(
    `${file} was made by a newer or another Headroom (${version}): this one does not know its migration ${stranger.name}. Restore it with that version.`,
  );
}

/** Fills an empty database in one transaction, so that a failure leaves it empty. */
export async function restore(file: string, url: string, migrationsFolder?: string): Promise<Restored> {
  const target = describeTarget(url);
  const known = await readMigrations(migrationsFolder);
  const client = await connect(url, target);
  const reader = new BackupReader(file);
  try {
    const manifest = await reader.manifest();
    checkMigrations(file, manifest, known);
    checkServer(await serverFacts(client), target);
    await prepareToCopy(client);
    // A server that starts meanwhile waits for this lock.
    await client.query(`BEGIN; SELECT pg_advisory_xact_lock(${PRISMA_LOCK})`);
    const [occupant] = await relationNames(client);
    if (occupant !== undefined) {
      throw new Error(
        `Cannot restore into ${target}: it is not empty (it has "${occupant}"). Use a new database or data folder.`,
      );
    }
    const restored = await rebuild(client, reader, manifest, known).catch((cause: unknown) => {
      if (cause instanceof InputError) throw cause;
      throw new Error(`The restore failed and was undone: ${messageOf(cause)}`, { cause });
    });
    await client.query('COMMIT');
    return restored;
  } finally {
    reader.close();
    await client.end();
  }
}

async function rebuild(
  client: pg.ClientBase,
  reader: BackupReader,
  manifest: Manifest,
  known: readonly Migration[],
): Promise<Restored> {
  const isLater = (migration: Migration): boolean => !manifest.migrations.some(({ name }) => name === migration.name);
  await createRecord(client);
  for (const migration of known) if (!isLater(migration)) await runMigration(client, migration);

  const tables = (await readTables(client)).map(({ name }) => name);
  await matchPartitions(client, manifest);
  // What a trigger once wrote is in the backup already.
  const safeguards = await readSafeguards(client);
  for (const { off } of safeguards) await client.query(off);
  // Migrations may have put first rows in.
  await client.query(`TRUNCATE ${listOf(tables)}`);

  const rows = new Map<string, number>();
  for (const { name, columns } of manifest.tables) {
    if (!tables.includes(name)) {
      await reader.skipRows();
      continue;
    }
    const copy = client.query(copyFrom(`COPY ${quoted(name)} (${listOf(columns)}) FROM STDIN`));
    await pipeline(reader.rows(), copy);
    rows.set(name, copy.rowCount);
  }
  await reader.finish();
  await client.query(
    'SELECT setval(to_regclass(quote_ident(name)), value) FROM json_to_recordset($1) AS s(name text, value bigint)',
    [JSON.stringify(manifest.sequences)],
  );
  for (const { on } of safeguards) await client.query(on);

  // The instance that was active then has no say over this copy.
  if (tables.includes('lease')) await client.query('UPDATE lease SET pid = NULL');

  const later = known.filter(isLater);
  for (const migration of later) await runMigration(client, migration);
  await client.query(`ANALYZE ${listOf((await readTables(client)).map(({ name }) => name))}`);
  const leftOut = manifest.tables.map(({ name }) => name).filter((name) => !rows.has(name));
  return { manifest, rows, migrated: later.map(({ name }) => name), leftOut };
}

/** Partitions come and go while a server runs, so those that the migrations made give way to the backup's. */
async function matchPartitions(client: pg.ClientBase, { partitions }: Manifest): Promise<void> {
  for (const made of await readPartitions(client)) {
    if (!partitions.some((wanted) => isDeepStrictEqual(wanted, made))) {
      await client.query(`DROP TABLE IF EXISTS ${quoted(made.name)}`);
    }
  }
  const present = new Set(await relationNames(client));
  for (const { name, parent, bound, key } of partitions) {
    if (present.has(name) || !present.has(parent)) continue;
    const divided = key === null ? '' : `PARTITION BY ${key}`;
    await client.query(`CREATE TABLE ${quoted(name)} PARTITION OF ${quoted(parent)} ${bound} ${divided}`);
    present.add(name);
  }
}
