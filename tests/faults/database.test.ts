import getPort from 'get-port';
import { expect, onTestFinished, test } from 'vitest';
import { MINUTE_MS } from '@/lib/time';
import { prepareCluster, SUPERUSER } from '@/server/db/embedded/cluster';
import { ensurePostmaster, LOOPBACK, runningPostmaster, stopPostmaster } from '@/server/db/embedded/postmaster';
import { attach, expectProblem, liveSessions } from '../postgres/fixtures';
import { connectCore } from '../support/diameter-core';
import * as gx from '../support/diameter-pcrf';
import { fillDisk } from '../support/full-disk';
import { query } from '../support/postgres';
import { scratchFolder } from '../support/scratch';
import { newDatabase, openConsole, readiness, startInstance, untilReady } from './instances';
import { startProxy } from './proxy';
import { CELLS, ECGI, startTraffic } from './traffic';

const SLOW = { timeout: 5 * MINUTE_MS };

async function startBusy(url: string) {
  const server = await startInstance(url);
  await server.call('PUT', '/cells', CELLS);
  const traffic = startTraffic(() => [server]);
  await traffic.untilFlowing();
  return { server, traffic, screen: openConsole(server) };
}

test('Postgres is stopped, and later crashes: callers and consoles are told, and it recovers', SLOW, async () => {
  const cluster = await prepareCluster(scratchFolder());
  const port = await getPort({ host: LOOPBACK });
  const startPostgres = () => ensurePostmaster(cluster, () => Promise.resolve(port));
  await startPostgres();
  onTestFinished(() => stopPostmaster(cluster));
  const url = `postgresql://${SUPERUSER}:${encodeURIComponent(cluster.password)}@${LOOPBACK}:${port}/postgres`;
  const { server, traffic, screen } = await startBusy(url);
  const core = await connectCore(server);
  onTestFinished(async () => void (await core.stop()));

  const crash = async () => {
    process.kill(runningPostmaster(cluster)!.pid, 'SIGQUIT');
    await expect.poll(() => runningPostmaster(cluster)).toBeUndefined();
  };
  for (const fail of [() => stopPostmaster(cluster), crash]) {
    const [ue, refusals] = [gx.newUe(), traffic.refusals];
    const attachCode = async () => (await gx.attach(core.gateway, ECGI, { ue })).answer.code;
    await fail();
    await screen.untilTold({ state: 'recovering', cause: 'unreachable' });
    await expect.poll(() => traffic.refusals).toBeGreaterThan(refusals);
    expect(await readiness(server)).toContain('cannot use its database');
    expect(await attachCode()).toBe(3004);

    await startPostgres();
    await screen.untilTold({ state: 'ready' });
    await expect.poll(attachCode).toBe(2001);
    await traffic.untilFlowing();
  }
  await traffic.expectExactlyOnce(server, url);
});

test('a connection is cut or hangs in mid-commit, and then all of them hang', SLOW, async () => {
  const url = await newDatabase();
  const proxy = await startProxy(url);
  const { server, traffic, screen } = await startBusy(proxy.url);

  const mishaps = [
    ['cut before', false],
    ['cut after', true],
    ['hang', false],
  ] as const;
  for (const [n, [mishap, isStored]] of mishaps.entries()) {
    const session = `doubtful-${n}`;
    const send = () =>
      server.rest('POST', '/commands', [attach(n, { session, cell: 'b' })], { 'Idempotency-Key': `key ${n}` });
    proxy.spoilCommit(session, mishap);
    expect(await expectProblem(send(), 503), mishap).toContain('could not confirm');
    await untilReady(server);
    expect((await liveSessions(server)).includes(session), mishap).toBe(isStored);
    expect(await (await send()).json(), mishap).toMatchObject([{ outcome: 'ok' }]);
    await traffic.untilFlowing();
  }

  proxy.partition(true);
  await screen.untilTold({ state: 'recovering', cause: 'unreachable' });
  await expectProblem(server.rest('POST', '/commands', [attach(9)]), 503);
  proxy.partition(false);
  await traffic.untilFlowing();
  await traffic.expectExactlyOnce(server, url);
});

test('on a full disk it says so, reloads nothing until there is room, and then goes on', SLOW, async () => {
  const url = await newDatabase();
  const { server, traffic, screen } = await startBusy(url);
  const epoch = async () => (await query(url, 'SELECT epoch FROM installation'))[0].epoch;
  const before = await epoch();
  const disk = await fillDisk(url);

  await screen.untilTold({ state: 'recovering', cause: 'full' });
  await expect.poll(disk.attempts).toBeGreaterThan(4);
  expect(await expectProblem(server.rest('POST', '/commands', [attach(1)]), 503)).toContain('disk is full');
  expect(await epoch()).toBe(before);

  await disk.makeRoom();
  await screen.untilTold({ state: 'ready' });
  await traffic.untilFlowing();
  expect(await epoch()).toBe(before + 1);
  await traffic.expectExactlyOnce(server, url);
});
