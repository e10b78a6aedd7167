import pg from 'pg';
import { InputError } from '@/lib/input-error';
import { codeOf, messageOf } from './embedded/errors';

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

async function prepareSession(client: pg.ClientBase): Promise<void> {
  // A lost connection also fails the query that uses it, which is where it is dealt with.
  client.on('error', () => undefined);
  await client.query("SET TIME ZONE 'UTC'; SET search_path TO public");
}

/** A pool that outlives its connections: when Postgres goes away queries fail, and when it is back they work. */
export function createPool(url: string): pg.Pool {
  // oxlint-disable-next-line typescript/no-misused-promises -- the pool awaits it, though its types do not say so
  return new pg.Pool({ ...settingsFor(url), onConnect: prepareSession }).on('error', () => undefined);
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
  try {
    await client.connect();
    await prepareSession(client);
    return client;
  } catch (cause) {
    client.connection.stream.destroy();
    throw new Error(`Cannot open ${target}: ${reasonFor(cause)}.`, { cause });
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
