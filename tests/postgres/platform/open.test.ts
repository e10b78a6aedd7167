import { once } from 'node:events';
import net from 'node:net';
import { promisify } from 'node:util';
import getPort from 'get-port';
import { describe, expect, onTestFinished, test } from 'vitest';
import { InputError } from '@/lib/input-error';
import { checkServer, describeTarget } from '@/server/db/connect';
import { openDatabase } from '@/server/db/open';
import { createTestDatabase, query } from '@/tests/support/postgres';

async function emptyDatabase(options?: string) {
  const database = await createTestDatabase(options);
  onTestFinished(database.drop);
  return new URL(database.url);
}

async function open(url: URL | string) {
  const database = await openDatabase({ databaseUrl: String(url), dataDir: 'unused' });
  onTestFinished(() => database.close());
  return database;
}

/** Stands between us and Postgres, so that a test can cut the line. */
async function relayTo(target: URL) {
  const sockets = new Set<net.Socket>();
  const server = net.createServer((near) => {
    const far = net.connect(Number(target.port), target.hostname);
    for (const socket of [near, far]) sockets.add(socket.on('error', () => {}));
    if (relay.up) near.pipe(far).pipe(near);
    else relay.cut();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = new URL(target);
  url.host = `127.0.0.1:${(server.address() as net.AddressInfo).port}`;
  const connections = promisify(server.getConnections.bind(server));
  const relay = { url, connections, up: true, cut: () => sockets.forEach((socket) => socket.destroy()) };
  onTestFinished(() => void server.close());
  return relay;
}

describe('an existing Postgres', () => {
  test('is used in UTC, whatever the database prefers', async () => {
    const url = await emptyDatabase();
    await query(url.href, `ALTER DATABASE ${url.pathname.slice(1)} SET timezone = 'Asia/Tokyo'`);
    const { db } = await open(url);
    await db.receipt.create({ data: { key: 'k', fingerprint: '', answer: '', at: new Date(86_400_000) } });
    expect(await query(url.href, 'SELECT extract(epoch FROM at)::int AS s FROM receipt')).toEqual([{ s: 86_400 }]);
  });

  test('may go away, in or out of a transaction, and come back', async () => {
    const relay = await relayTo(await emptyDatabase());
    const { db } = await open(relay.url);
    await Promise.all([db.cell.count(), db.cell.count(), db.cell.count()]);

    const interrupted = db.$transaction(
      async (transaction) => {
        relay.up = false;
        relay.cut();
        await transaction.cell.count();
      },
      { maxWait: 60_000 },
    );
    await expect(interrupted).rejects.toThrow();
    await expect(db.cell.count()).rejects.toThrow();
    relay.up = true;
    await expect.poll(() => db.cell.count()).toBe(0);
  });

  test.each([
    ['nothing is listening there', async () => ({ port: await getPort({ host: '127.0.0.1' }) })],
    ['the user name or password is wrong', async () => ({ password: 'hunter2' })],
    ['it wants a password and the URL has none', async () => ({ password: '' })],
    ['that database does not exist; create it first', async () => ({ pathname: 'absent' })],
  ])('says in one line when %s', async (reason, change) => {
    const url = Object.assign(await emptyDatabase(), await change());
    const error = await open(url).catch((thrown) => thrown);
    expect(error).not.toBeInstanceOf(InputError);
    expect(error.message).toBe(`Cannot open database "${url.pathname.slice(1)}" at ${url.host}: ${reason}.`);
  });

  test('is not left with a half-open login, which would keep the program from exiting', async () => {
    const relay = await relayTo(Object.assign(await emptyDatabase(), { password: '' }));
    await expect(open(relay.url)).rejects.toThrow('wants a password');
    await expect.poll(relay.connections, { timeout: 30_000 }).toBe(0);
  });

  test('is refused untouched unless it is UTF-8', async () => {
    const url = await emptyDatabase("TEMPLATE template0 ENCODING 'LATIN1' LOCALE_PROVIDER libc LOCALE 'C'");
    await expect(open(url)).rejects.toThrow('its encoding is LATIN1, and Headroom needs UTF8');
    expect(await query(url.href, "SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
  });

  test('must be version 15 or later', () => {
    expect(() => checkServer({ major: 14, encoding: 'UTF8' }, 'it')).toThrow('Postgres 14, and Headroom needs 15');
    expect(() => checkServer({ major: 15, encoding: 'UTF8' }, 'it')).not.toThrow();
  });
});

describe('a database URL', () => {
  test.each([
    '',
    'noc:hunter2@127.0.0.1/noc',
    'mysql://noc:hunter2@127.0.0.1/noc',
    'postgresql://noc:hunter2@127.0.0.1:port/noc',
    'postgresql://noc:12/hunter2@127.0.0.1/noc',
    'postgresql://noc:12#hunter2@127.0.0.1/noc',
    'postgresql://noc:12?hunter2@127.0.0.1/noc',
    'postgresql://noc:hunter2@127.0.0.1/noc?schema=other',
    'postgresql://noc:hunter2@127.0.0.1/noc?sslrootcert=/absent.pem',
  ])('is bad input, and is not repeated: "%s"', (url) => {
    expect(() => describeTarget(url)).toThrow(InputError);
    expect(() => describeTarget(url)).not.toThrow('hunter2');
  });

  test.each([
    ['postgres://noc:p@ss@127.0.0.1:5433/noc?schema=public', '127.0.0.1:5433'],
    ['postgresql://noc:a%2Fb@[::1]:5433/noc', '::1'],
    ['postgresql://noc@/noc?host=/run/postgresql&port=5433', '/run/postgresql:5433'],
  ])('may be written %s', (url, place) => {
    expect(describeTarget(url)).toContain(place);
  });
});
