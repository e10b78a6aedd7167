import pg from 'pg';

const WRITER_LOCK_KEY = 0x48524d57;
const LOCK_NOT_AVAILABLE = '55P03';

export interface WriterLock {
  isHeld(): boolean;
  release(): Promise<void>;
}

/** Makes this process the database's only writer for as long as a connection of its own lasts. */
export async function takeWriterLock(url: string, onLost: (error: Error) => void): Promise<WriterLock> {
  const client = new pg.Client({
    connectionString: url,
    application_name: 'headroom writer',
    connectionTimeoutMillis: 5_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  });
  let held = false;
  client.on('error', (error) => {
    if (held) onLost(error);
    held = false;
  });
  const release = async (): Promise<void> => {
    held = false;
    await client.end().catch(() => undefined);
  };

  try {
    await client.connect();
    // Postgres takes a moment to notice that a killed predecessor has gone.
    await client.query(`SET lock_timeout = '3s'; SET idle_session_timeout = 0`);
    // Otherwise a machine that loses power keeps the lock for two hours.
    await client.query('SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3');
    await client.query('SELECT pg_advisory_lock($1)', [WRITER_LOCK_KEY]);
  } catch (error) {
    await release();
    if (error instanceof pg.DatabaseError && error.code === LOCK_NOT_AVAILABLE) {
      throw new Error('Another Headroom is already running on this database. Stop it, or use another database.', {
        cause: error,
      });
    }
    throw error;
  }
  held = true;
  return { isHeld: () => held, release };
}
