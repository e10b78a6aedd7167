import { PrismaPg } from '@prisma/adapter-pg';
import type { Database } from './client';
import { checkServer, connect, createPool, describeTarget, serverFacts } from './connect';
import { startEmbeddedPostgres } from './embedded';
import { PrismaClient } from './generated/client';
import { migrate } from './migrate';

export interface DatabaseOptions {
  /** An existing Postgres. Without it, an embedded one runs in `dataDir`. */
  readonly databaseUrl?: string | undefined;
  readonly dataDir: string;
}

async function openAt(url: string, stopPostgres?: () => Promise<void>): Promise<Database> {
  const target = describeTarget(url);
  const pool = createPool(url);
  const db = new PrismaClient({ adapter: new PrismaPg(pool) });
  let closing: Promise<void> | undefined;

  function close(): Promise<void> {
    closing ??= db
      .$disconnect()
      .finally(() => pool.end())
      .finally(stopPostgres);
    return closing;
  }

  try {
    const client = await connect(pool, target);
    try {
      checkServer(await serverFacts(client), target);
      await migrate(client);
    } finally {
      client.release();
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { db, url, close };
}

/**
 * Opens the database and brings its tables up to date. Listen for SIGINT, SIGTERM and SIGHUP before calling this:
 * a signal that ends the process unheard leaves embedded Postgres running until the next start takes it over.
 */
export async function openDatabase({ databaseUrl, dataDir }: DatabaseOptions): Promise<Database> {
  if (databaseUrl !== undefined) return openAt(databaseUrl.trim());
  const postgres = await startEmbeddedPostgres(dataDir);
  return openAt(postgres.url, () => postgres.stop());
}
