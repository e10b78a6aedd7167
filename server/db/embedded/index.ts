import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import getPort from 'get-port';
import pg from 'pg';
import { prepareCluster, SUPERUSER, type Cluster } from './cluster';
import { messageOf } from './errors';
import { ensurePostmaster, LOOPBACK, signalStop, stopPostmaster } from './postmaster';

export interface EmbeddedPostgres {
  /** Includes the password. */
  readonly url: string;
  stop(): Promise<void>;
}

const DATABASE = 'headroom';
const OWNER_LOCK = 4_807_001;
const REVIVAL_PAUSE_MS = 500;

function urlOf(cluster: Cluster, port: number, database: string): string {
  return `postgresql://${SUPERUSER}:${encodeURIComponent(cluster.password)}@${LOOPBACK}:${port}/${database}?sslmode=disable`;
}

/**
 * The owner of a data folder is whoever holds a lock in its Postgres. The lock goes with the connection, so it
 * outlives no crash, and a Postgres that is running with the lock free is an orphan that we may take over.
 */
async function claim(cluster: Cluster, port: number): Promise<pg.Client | undefined> {
  const client = new pg.Client({ connectionString: urlOf(cluster, port, 'postgres'), connectionTimeoutMillis: 30_000 });
  client.on('error', () => undefined);
  try {
    await client.connect();
    const lock = await client.query('SELECT WHERE pg_try_advisory_lock($1)', [OWNER_LOCK]);
    if (lock.rowCount === 0) {
      await client.end();
      return undefined;
    }
    const existing = await client.query('SELECT FROM pg_database WHERE datname = $1', [DATABASE]);
    if (existing.rowCount === 0) await client.query(`CREATE DATABASE ${DATABASE}`);
    return client;
  } catch (cause) {
    await client.end();
    throw new Error(`Embedded Postgres could not be opened: ${messageOf(cause)} (see ${cluster.log})`, { cause });
  }
}

/** Holds the lock until stopped. If Postgres dies meanwhile, brings it back on the same port. */
class Owner implements EmbeddedPostgres {
  readonly url: string;
  private lock: pg.Client | undefined;
  private revival: Promise<void> | undefined;
  private stopping: Promise<void> | undefined;
  private readonly stopOnExit = (): void => {
    if (this.lock) signalStop(this.cluster);
  };

  constructor(
    private readonly cluster: Cluster,
    private readonly port: number,
    lock: pg.Client,
  ) {
    this.url = urlOf(cluster, port, DATABASE);
    this.hold(lock);
    process.once('exit', this.stopOnExit);
  }

  stop(): Promise<void> {
    this.stopping ??= this.shutDown();
    return this.stopping;
  }

  private hold(lock: pg.Client): void {
    this.lock = lock;
    lock.once('end', () => {
      if (this.stopping) return;
      this.lock = undefined;
      this.revival = this.revive();
    });
  }

  private async revive(): Promise<void> {
    do {
      const lock = await ensurePostmaster(this.cluster, () => Promise.resolve(this.port))
        .then(({ port }) => (port === this.port ? claim(this.cluster, port) : undefined))
        .catch(() => undefined);
      if (lock) this.hold(lock);
      else await sleep(REVIVAL_PAUSE_MS);
    } while (!this.lock && !this.stopping);
  }

  private async shutDown(): Promise<void> {
    await this.revival;
    if (this.lock) await stopPostmaster(this.cluster);
    await this.lock?.end();
    process.off('exit', this.stopOnExit);
  }
}

/** Starts the Postgres that lives in `dataDir`, creating it the first time. */
export async function startEmbeddedPostgres(dataDir: string): Promise<EmbeddedPostgres> {
  const folder = path.resolve(dataDir);
  const cluster = await prepareCluster(folder).catch((cause: unknown) => {
    const fromFileSystem = cause instanceof Error && 'syscall' in cause;
    throw fromFileSystem ? new Error(`Cannot use the data folder ${folder}: ${cause.message}`, { cause }) : cause;
  });
  const { port } = await ensurePostmaster(cluster, () => getPort({ host: LOOPBACK }));
  const lock = await claim(cluster, port);
  if (!lock) throw new Error(`Another Headroom is using the data folder ${folder}. Stop it, or use --data-dir.`);
  return new Owner(cluster, port, lock);
}
