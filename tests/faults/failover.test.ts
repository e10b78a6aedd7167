import { expect, onTestFinished, test } from 'vitest';
import { MINUTE_MS } from '@/lib/time';
import { APPLICATION } from '@/server/diameter/codec/dictionary';
import { attach, expectProblem, liveSessions, lockTable, report } from '../postgres/fixtures';
import { addPerson } from '../support/accounts';
import { scriptedPeer } from '../support/diameter';
import * as gx from '../support/diameter-pcrf';
import { query } from '../support/postgres';
import { clientsFor, type Clients } from '../support/server';
import { startWebhook } from '../support/webhook';
import { newDatabase, openConsole, startInstance, termOf, untilReady, untilStandby } from './instances';
import { CELLS, ECGI, startTraffic } from './traffic';

const SLOW = { timeout: 5 * MINUTE_MS };

async function startPair(...args: string[]) {
  const url = await newDatabase();
  const first = await startInstance(url, ...args);
  await first.call('PUT', '/cells', CELLS);
  const second = await startInstance(url, ...args);
  return { url, first, second, traffic: startTraffic(() => [first, second]) };
}

async function connectGateway({ trpc }: Clients) {
  const { originHost, listening } = (await trpc.signalling.status.query())!;
  const gateway = await scriptedPeer(gx.GATEWAY, APPLICATION.gx, { originHost, port: listening!.port });
  onTestFinished(() => gateway.node.stop());
  return { ...gateway, stateId: gateway.node.peers[0]!.capabilities!.originStateId };
}

test('a standby waits out a stall, and takes over from a killed instance with its peers and people', SLOW, async () => {
  const { url, first, second, traffic } = await startPair('--diameter-port', '0', '--diameter-peer', gx.GATEWAY);
  expect(second.printed.stdout).toContain(`Headroom is standing by at ${second.url}\n`);
  await untilStandby(second);
  const refusal = await second.rest('POST', '/commands', [attach(1)]);
  expect(refusal.headers.get('Retry-After')).toBe('1');
  expect(await expectProblem(refusal, 503)).toContain('standby');
  const page = await second.send('/cells', { headers: { Accept: 'text/html' } });
  expect([page.status, await page.text()]).toEqual([503, expect.stringContaining('is on standby')]);
  expect((await second.send('/healthz')).status).toBe(200);
  expect(await (await second.send('/metrics')).text()).toContain('\nheadroom_ready 0\n');

  const person = await addPerson(first, 'viewer');
  const before = await connectGateway(first);
  const ue = await gx.attach(before, ECGI, { level: 13 });
  await first.stall();
  await traffic.untilFlowing();
  expect(await termOf(url)).toBe(1);

  await first.stop('SIGKILL');
  await untilReady(second);
  await second.waitFor(/is running at/);
  await openConsole(clientsFor(second.url, person.credentials)).untilTold({ state: 'ready' });
  const after = await connectGateway(second);
  expect([before.stateId, after.stateId]).toEqual([expect.any(Number), before.stateId]);
  expect((await gx.ccr(after, ue.id, 2, 1)).code).toBe(2001);
  await second.call('POST', '/commands', [report(82, { cell: 'b' })]);
  expect((await gx.nextPolicy(after, ue)).ambr).toMatchObject({ dlKbps: 256 });
  await traffic.untilFlowing();
  await traffic.expectExactlyOnce(second, url);
});

test(
  'an instance frozen in mid-transaction is replaced, wakes as a standby, and can take over again',
  SLOW,
  async () => {
    const { url, first, second, traffic } = await startPair();
    const hook = await startWebhook();
    onTestFinished(hook.stop);
    await first.call('PUT', '/alarm-receivers/pager', { kind: 'webhook', url: hook.url, minSeverity: 'warning' });
    const stranded = openConsole(first);
    await stranded.untilTold({ state: 'ready' });
    await traffic.untilFlowing();

    const lock = await lockTable(url, 'session');
    // Once the lock goes, this batch's statement runs, and holds its rows for a COMMIT that does not come.
    const writing = `SELECT FROM pg_stat_activity
                     WHERE datname = current_database() AND wait_event_type = 'Lock' AND query LIKE '%WITH write_0%'`;
    await expect.poll(() => query(url, writing)).not.toEqual([]);
    first.signal('SIGSTOP');
    await lock.release();
    // These wait in its sockets, and are the first thing that it sees as it wakes.
    const late = [
      first.rest('POST', '/commands', [attach(1)]),
      first.rest('PUT', '/alarm-receivers/late', { kind: 'webhook', url: hook.url }),
      first.rest('GET', '/bearers'),
      first.send('/readyz'),
    ];

    await untilReady(second);
    await second.call('POST', '/commands', [report(85, { cell: 'b' })]);
    await expect.poll(hook.taken).toHaveLength(1);
    await traffic.untilFlowing();
    first.signal('SIGCONT');
    for (const answer of late) await expectProblem(answer, 503);
    await first.waitFor(/is standing by at/);
    await untilStandby(first);
    await expect.poll(() => stranded.isCutOff).toBe(true);
    expect(await termOf(url)).toBe(2);

    expect(await second.stop('SIGTERM')).toMatchObject({ code: 0 });
    await untilReady(first);
    await traffic.untilFlowing();
    expect(await liveSessions(first)).not.toContain('s1');
    expect(await first.call('GET', '/alarm-receivers')).toMatchObject([{ name: 'pager' }]);
    expect(hook.taken().filter(({ type }) => type === 'alarm.raised')).toHaveLength(1);
    await traffic.expectExactlyOnce(first, url);
  },
);
