import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import type pg from 'pg';
import { PACKAGE_ROOT } from '@/server/package-root';
import { messageOf } from './embedded/errors';

// Prisma's own migration tool needs a download that a cut-off network cannot make. This applies the same files and
// keeps the same record under the same lock, so the two can be used on one database.

export interface Migration {
  readonly name: string;
  readonly sql: string;
  readonly checksum: string;
}

export interface Recorded {
  readonly name: string;
  readonly checksum: string;
  readonly finished: boolean;
}

const MIGRATIONS = path.join(PACKAGE_ROOT, 'prisma', 'migrations');
export const PRISMA_LOCK = 72_707_369;
export const RECORD_TABLE = '_prisma_migrations';

const CREATE_RECORD = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id VARCHAR(36) PRIMARY KEY,
    checksum VARCHAR(64) NOT NULL,
    finished_at TIMESTAMPTZ,
    migration_name VARCHAR(255) NOT NULL,
    logs TEXT,
    rolled_back_at TIMESTAMPTZ,
    started_at TIMESTAMPTZ NOT NULL DEFAULT now(),
    applied_steps_count INTEGER NOT NULL DEFAULT 0
  )`;

export async function readMigrations(folder = MIGRATIONS): Promise<Migration[]> {
  const entries = await fs.readdir(folder, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
  return Promise.all(
    names.sort().map(async (name) => {
      // A checkout on Windows may change the line ends; it is still the same migration.
      const sql = (await fs.readFile(path.join(folder, name, 'migration.sql'), 'utf8')).replaceAll('\r\n', '\n');
      return { name, sql, checksum: createHash('sha256').update(sql).digest('hex') };
    }),
  );
}

function checkHistory(history: readonly Recorded[], known: readonly Migration[]): void {
  for (const { name, checksum, finished } of history) {
    const migration = known.find((candidate) => candidate.name === name);
    if (!migration) {
      throw new Error(
        `The database has a migration that this Headroom does not know (${name}). It belongs to a newer version or to another program, and was left as it is.`,
      );
    }
    if (!finished) throw new Error(`Migration ${name} was left unfinished. Settle it with "prisma migrate resolve".`);
    if (checksum !== migration.checksum) {
      throw new Error(`Migration ${name} has been changed since it was applied to this database.`);
    }
  }
}

export async function createRecord(client: pg.ClientBase): Promise<void> {
  await client.query(CREATE_RECORD).catch((cause: unknown) => {
    throw new Error(`Cannot create tables in the database: ${messageOf(cause)}`, { cause });
  });
}

export async function readRecord(client: pg.ClientBase): Promise<Recorded[]> {
  const { rows } = await client.query<Recorded>(
    `SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
     FROM _prisma_migrations WHERE rolled_back_at IS NULL ORDER BY migration_name`,
  );
  return rows;
}

/** Within the caller's transaction. */
export async function runMigration(client: pg.ClientBase, { name, sql, checksum }: Migration): Promise<void> {
  await client.query(sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), checksum, name],
  );
}

/** It would go on writing to tables that are no longer as it knows them. */
async function refuseBesideActiveInstance(client: pg.ClientBase): Promise<void> {
  if ((await client.query("SELECT WHERE to_regclass('lease') IS NOT NULL")).rowCount === 0) return;
  const { rowCount } = await client.query(
    'SELECT FROM lease WHERE EXISTS (SELECT FROM pg_stat_get_activity(pid)) AND pid IS NOT NULL',
  );
  if (rowCount === 0) return;
  throw new Error(
    'The database needs upgrading, but an earlier release of Headroom is still active on it. Stop that one first. Nothing was changed.',
  );
}

async function apply(client: pg.ClientBase, migration: Migration): Promise<void> {
  try {
    await client.query('BEGIN');
    await runMigration(client, migration);
    await client.query('COMMIT');
  } catch (cause) {
    await client.query('ROLLBACK').catch(() => undefined);
    throw new Error(`Migration ${migration.name} failed and was undone: ${messageOf(cause)}`, { cause });
  }
}

/** Applies the migrations that are missing, each in a transaction of its own, and returns their names. */
export async function migrate(client: pg.ClientBase, folder = MIGRATIONS): Promise<string[]> {
  const known = await readMigrations(folder);
  await client.query('SELECT pg_advisory_lock($1)', [PRISMA_LOCK]);
  try {
    await createRecord(client);
    const history = await readRecord(client);
    checkHistory(history, known);
    const missing = known.filter(({ name }) => !history.some((recorded) => recorded.name === name));
    if (missing.length > 0) await refuseBesideActiveInstance(client);
    for (const migration of missing) await apply(client, migration);
    return missing.map(({ name }) => name);
  } finally {
    // If this fails the connection is gone, and the lock with it.
    await client.query('SELECT pg_advisory_unlock($1)', [PRISMA_LOCK]).catch(() => undefined);
  }
}
