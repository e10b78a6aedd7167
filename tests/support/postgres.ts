import { randomBytes } from 'node:crypto';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import pg from 'pg';
import { startEmbeddedPostgres } from '@/server/db/embedded';

export interface TestDatabase {
  readonly url: string;
  drop(): Promise<void>;
}

/** Runs one statement on a connection of its own. */
export async function query(url: string, sql: string, values?: unknown[]) {
  const client = new pg.Client({ connectionString: url });
  await client.connect();
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}

/**
 * Starts the Postgres that a whole run shares, and returns the function that removes it. Test processes find it
 * through HEADROOM_TEST_DATABASE_URL; if that is set already, its server is used instead.
 */
export async function startSharedPostgres(): Promise<() => Promise<void>> {
  if (process.env.HEADROOM_TEST_DATABASE_URL) return async () => {};
  const dataDir = await fs.mkdtemp(path.join(os.tmpdir(), 'headroom-test-'));
  const postgres = await startEmbeddedPostgres(dataDir);
  process.env.HEADROOM_TEST_DATABASE_URL = postgres.url;
  return async () => {
    delete process.env.HEADROOM_TEST_DATABASE_URL;
    await postgres.stop();
    await fs.rm(dataDir, { recursive: true, force: true });
  };
}

/** An empty database on the shared Postgres. `options` are those of CREATE DATABASE. */
export async function createTestDatabase(options = ''): Promise<TestDatabase> {
  const server = process.env.HEADROOM_TEST_DATABASE_URL;
  if (!server) throw new Error('No shared Postgres: put this test in tests/postgres, or call startSharedPostgres().');
  const name = `test_${randomBytes(8).toString('hex')}`;
  await query(server, `CREATE DATABASE ${name} ${options}`);
  const url = new URL(server);
  url.pathname = name;
  return {
    url: url.href,
    drop: async () => {
      await query(server, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
    },
  };
}
