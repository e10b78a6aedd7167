import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import getPort from 'get-port';
import { describe, expect, onTestFinished, test } from 'vitest';
import { HEADROOM, runHeadroom, startNode } from '../support/cli';
import { createTestDatabase } from '../support/postgres';
import { spawnServer, startTestServer, type Clients } from '../support/server';
import {
  DROPPING,
  attach,
  cell,
  expectProblem,
  imsi,
  liveSessions,
  lockTable,
  range,
  report,
  voiceCall,
} from '../postgres/fixtures';

function newDataDir() {
  const dataDir = mkdtempSync(path.join(os.tmpdir(), 'headroom-serve-'));
  onTestFinished(() => rmSync(dataDir, { recursive: true, force: true }));
  return dataDir;
}

/** Postgres removes this file as the last thing that it does. */
const pidFileIn = (dataDir: string) => path.join(dataDir, 'real', 'postgres', 'data', 'postmaster.pid');

function startServe(args: string[]) {
  const program = startNode([HEADROOM, 'serve', '--api-only', '--port', '0', ...args]);
  const interrupt = () => (program.child.kill('SIGINT'), program.finished);
  onTestFinished(async () => void (await interrupt()));
  return { ...program, interrupt };
}

describe('a start that cannot work says why in one line', () => {
  async function expectRefusal(args: string[], code: number, line: string, env = {}) {
    const ended = await runHeadroom(['serve', '--api-only', ...args], {
      env: { NODE_ENV: 'production', HEADROOM_PORT: '0', ...env },
    });
    expect(ended).toEqual({ code, stdout: '', stderr: expect.stringMatching(/^headroom: [^\n]+\n$/) });
    expect(ended.stderr).toContain(line);
    return ended.stderr;
  }

  test('a bad value', async () => {
    await expectRefusal(['--port', 'http'], 2, '--port: must be a number; HEADROOM_RETENTION_DAYS: must be above 0', {
      HEADROOM_RETENTION_DAYS: '0',
    });
  });

  test('a taken port, before anything is created', async () => {
    const occupant = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void occupant.close());
    await once(occupant, 'listening');
    const { port } = occupant.address() as AddressInfo;
    const dataDir = newDataDir();
    await expectRefusal(
      ['--port', String(port), '--data-dir', dataDir],
      1,
      `Port ${port} on 127.0.0.1 is already in use`,
    );
    expect(readdirSync(dataDir)).toEqual([]);
  });

  test('an unreachable database, without its password', async () => {
    const hangingUp = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
    onTestFinished(() => void hangingUp.close());
    await once(hangingUp, 'listening');
    const { port } = hangingUp.address() as AddressInfo;
    const DATABASE_URL = `postgresql://noc:secret@127.0.0.1:${port}/noc`;
    expect(
      await expectRefusal([], 1, `Cannot open database "noc" at 127.0.0.1:${port}`, { DATABASE_URL }),
    ).not.toContain('secret');
  });

  test('a database that holds the other kind of data', async () => {
    const first = await startTestServer();
    onTestFinished(first.stop);
    await expectRefusal(['--database-url', first.databaseUrl, '--demo'], 2, "holds a real network's data");
    expect(await first.call('PUT', '/cells', [cell('a')])).toEqual({ cells: 1 });
  });
});

test("a real network refuses a simulation's database", async () => {
  const { url: databaseUrl, drop } = await createTestDatabase();
  onTestFinished(drop);
  const replay = 'examples/kpi/three-cells.csv';
  await (await startTestServer({ databaseUrl, replay, historyMinutes: '0' })).stop();
  await expect(startTestServer({ databaseUrl })).rejects.toThrow("cannot take a real network's data");
});

test('while it starts it is alive but not ready', async () => {
  const { url: databaseUrl, drop } = await createTestDatabase();
  onTestFinished(drop);
  await (await startTestServer({ databaseUrl })).stop();
  const lock = await lockTable(databaseUrl, 'installation');
  const port = String(await getPort({ host: '127.0.0.1' }));
  const starting = startTestServer({ databaseUrl, port });
  await lock.untilAwaited();
  expect((await fetch(`http://127.0.0.1:${port}/healthz`)).status).toBe(200);
  expect(await expectProblem(fetch(`http://127.0.0.1:${port}/readyz`), 503)).toContain('starting');
  await lock.release();
  await (await starting).stop();
});

test('on embedded Postgres it survives Ctrl-C during start-up, a second server and kill -9, and then stops cleanly', async () => {
  const dataDir = newDataDir();
  const pidFile = pidFileIn(dataDir);
  const start = async () => {
    const server = await spawnServer(['--api-only', '--data-dir', dataDir]);
    onTestFinished(async () => void (await server.stop()));
    return server;
  };
  const everything = ({ call, trpc }: Clients) =>
    Promise.all([
      ...['/policies', '/policies/default', '/cells', '/bearers?cell=a', '/drops'].map((each) => call('GET', each)),
      trpc.cells.get.query({ cell: 'a' }),
      trpc.history.levelChanges.query({ cell: 'a' }),
      trpc.subscribers.search.query({ cell: 'a' }),
    ]);

  const interrupted = startServe(['--data-dir', dataDir]);
  await expect.poll(() => existsSync(pidFile), { interval: 5 }).toBe(true);
  expect(await interrupted.interrupt()).toMatchObject({ code: 0, stderr: 'Headroom has stopped.\n' });
  expect(existsSync(pidFile)).toBe(false);

  const killed = await start();
  await killed.call('PUT', '/policies/default', { ...DROPPING, maxDropsPerReport: 1 });
  await killed.call('PUT', '/cells', [cell('a'), cell('b')]);
  await killed.call('POST', '/commands', [attach(1), voiceCall(1), attach(2), attach(3), report(85)]);
  const second = await runHeadroom(['serve', '--api-only', '--port', '0', '--data-dir', dataDir]);
  expect(second).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Another Headroom is using the data folder'),
  });
  const before = await everything(killed);
  // It dies at the first of these answers, with the others under way.
  const acknowledged: string[] = [];
  await Promise.allSettled(
    range(50, 100).map(async (n) => {
      await killed.call('POST', '/commands', [attach(n, { cell: 'b' })]);
      acknowledged.push(`s${n}`);
      await killed.stop('SIGKILL');
    }),
  );

  const revived = await start();
  expect(await everything(revived)).toEqual(before);
  expect(acknowledged).not.toEqual([]);
  expect(await liveSessions(revived)).toEqual(expect.arrayContaining(acknowledged));
  // Still at level 1, which bars newcomers and holds down to 75%.
  expect(await revived.call('POST', '/commands', [attach(4), report(76)])).toMatchObject([
    { reason: 'BARRED' },
    { level: 1, dropped: [{ bearer: `${imsi(2)}/5` }] },
  ]);

  // An open console does not hold it up.
  const subscription = await revived.send('/api/trpc/pulse');
  const [postgres] = readFileSync(pidFile, 'utf8').split('\n');
  const { stdout, ...ending } = await revived.stop();
  expect(ending).toEqual({ code: 0, stderr: 'Headroom has stopped.\n' });
  expect(stdout.trimEnd().split('\n')).toEqual([
    `Headroom is running at ${revived.url}`,
    `Its data is in ${path.join(dataDir, 'real')}`,
    expect.stringContaining(`Create the first administrator at ${revived.url}/set-up#`),
  ]);
  await expect(subscription.text()).rejects.toThrow();
  expect(existsSync(pidFile), `Postgres ${postgres} is left`).toBe(false);
});
