import pg from 'pg';
import { InputError } from '@/lib/input-error';
import { codeOf, messageOf } from './embedded/errors';
import { joinTerm } from './fence';
import { Watchdog } from './watchdog';

const OLDEST_POSTGRES = 15;
const CONNECT_TIMEOUT_MS = 10_000;

const REASONS: Partial<Record<string, string>> = {
  ECONNREFUSED: 'nothing is listening there',
  ENOTFOUND: 'the host name is unknown',
  EAI_AGAIN: 'the host name could not be looked up',
  ETIMEDOUT: 'it did not answer in time',
  '28P01': 'the user name or password is wrong',
  '3D000': 'that database does not exist; create it first',
};

/** Where a URL leads, without its password. Errors never quote the URL itself. */
export function describeTarget(url: string): string {
  const malformed = new InputError(
    'The database URL must look like postgresql://user:password@host:5432/database, with any / ? # or % in the password percent-encoded.',
  );
  // An @ beyond the host is the rest of a password that was cut short by one of those characters.
  if (!/^postgres(ql)?:\/\/[^/?#]*(\/[^@?#]*)?(\?([^=&@#]+=[^&#]*&?)*)?$/.test(url)) throw malformed;

  const schema = new URLSearchParams(url.split('?')[1]).get('schema') ?? 'public';
  if (schema !== 'public') throw new InputError('The database URL names a schema, but Headroom uses "public" only.');
  try {
    const { host, port, database } = new pg.Client({ connectionString: url });
    return `database "${database ?? ''}" at ${host}:${port}`;
  } catch (error) {
    if (error instanceof Error && 'syscall' in error) {
      throw new InputError(`The database URL names a file that cannot be read: ${error.message}`);
    }
    throw malformed;
  }
}

function settingsFor(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: 'headroom',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: CONNECT_TIMEOUT_MS,
  };
}

async function prepareSession(client: pg.ClientBase, url: string): Promise<void> {
  // A lost connection also fails the query that uses it, which is where it is dealt with.
  client.on('error', () => undefined);
  // Without the probes, Postgres would keep the locks of a machine that has lost power for two hours.
  await client.query(`SET TIME ZONE 'UTC'; SET search_path TO public; SET jit = off;
    SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3`);
  await joinTerm(client, url);
}

/** A pool that outlives its connections: when Postgres goes away queries fail, and when it is back they work. */
export function createPool(url: string, limits: pg.PoolConfig = {}, setUpSql?: string): pg.Pool {
  const watchdog = new Watchdog(
    () => connect(url, describeTarget(url)),
    () => pool.ended,
  );
  const onConnect = async (client: pg.ClientBase): Promise<void> => {
    await watchdog.watch(client as pg.Client);
    await prepareSession(client, url);
    if (setUpSql) await client.query(setUpSql);
  };
  // oxlint-disable-next-line typescript/no-misused-promises -- the pool awaits it, though its types do not say so
  const pool: pg.Pool = new pg.Pool({ ...settingsFor(url), ...limits, onConnect }).on('error', () => undefined);
  return pool;
}

function reasonFor(error: unknown): string {
  const message = messageOf(error);
  if (/password must be a (non-empty )?string/.test(message)) return 'it wants a password and the URL has none';
  const code = message.includes('timeout') ? 'ETIMEDOUT' : (codeOf(error) ?? '');
  return REASONS[code] ?? (message || code);
}

/** The first connection. It is not the pool's, which would leave its socket open after some kinds of failed login. */
export async function connect(url: string, target: string): Promise<pg.Client> {
  const client = new pg.Client(settingsFor(url));
  const timeout = setTimeout(() => client.connection.stream.destroy(), 2 * CONNECT_TIMEOUT_MS);
  try {
    await client.connect();
    await prepareSession(client, url);
    return client;
  } catch (cause) {
    client.connection.stream.destroy();
    throw new Error(`Cannot open ${target}: ${reasonFor(cause)}.`, { cause });
  } finally {
    clearTimeout(timeout);
  }
}

export interface ServerFacts {
  readonly major: number;
  readonly encoding: string;
}

export async function serverFacts(client: pg.ClientBase): Promise<ServerFacts> {
  const { rows } = await client.query<ServerFacts>(
    "SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding",
  );
  if (!rows[0]) throw new Error('Postgres did not say which version it is.');
  return rows[0];
}

export function checkServer({ major, encoding }: ServerFacts, target: string): void {
  if (major < OLDEST_POSTGRES) {
    throw new Error(`Cannot use ${target}: it runs Postgres ${major}, and Headroom needs ${OLDEST_POSTGRES} or later.`);
  }
  if (encoding !== 'UTF8')
    throw new Error(`Cannot use ${target}: its encoding is ${encoding}, and Headroom needs UTF8.`);
}
