import { PrismaPg } from '@prisma/adapter-pg';
import type { Database } from './client';
import { checkServer, connect, createPool, describeTarget, serverFacts } from './connect';
import { startEmbeddedPostgres } from './embedded';
import { PrismaClient } from './generated/client';
import { migrate } from './migrate';
import { Writer } from './writer';

/** Prisma's own, of 2 and 5 s, would fail a start or a change on a machine that is merely busy. */
const TRANSACTION_LIMITS = { maxWait: 10_000, timeout: 60_000 };

export interface DatabaseOptions {
  /** An existing Postgres. Without it, an embedded one runs in `dataDir`. */
  readonly databaseUrl?: string | undefined;
  readonly dataDir: string;
}

async function checkAndMigrate(url: string): Promise<void> {
  const target = describeTarget(url);
  const client = await connect(url, target);
  try {
    checkServer(await serverFacts(client), target);
    await migrate(client);
  } finally {
    await client.end();
  }
}

async function openAt(url: string, stopPostgres?: () => Promise<void>): Promise<Database> {
  try {
    await checkAndMigrate(url);
  } catch (error) {
    await stopPostgres?.();
    throw error;
  }
  const pool = createPool(url);
  const db = new PrismaClient({ adapter: new PrismaPg(pool), transactionOptions: TRANSACTION_LIMITS });
  const writer = new Writer(url);
  let closing: Promise<void> | undefined;
  return {
    db,
    writer,
    url,
    close: () =>
      (closing ??= db
        .$disconnect()
        .finally(() => Promise.all([pool.end(), writer.close()]))
        .finally(stopPostgres)),
  };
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
