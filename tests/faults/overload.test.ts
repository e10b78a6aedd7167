import { once } from 'node:events';
import http from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { MINUTE_MS } from '@/lib/time';
import type { Session } from '@/server/engine';
import { attach, expectProblem, liveSessions, lockTable, range, voiceCall } from '../postgres/fixtures';
import { connectCore } from '../support/diameter-core';
import * as gx from '../support/diameter-pcrf';
import { query } from '../support/postgres';
import { API_TOKEN } from '../support/server';
import { newDatabase, openConsole, startInstance } from './instances';
import { CELLS, ECGI, startTraffic, storedNetwork } from './traffic';

const SLOW = { timeout: 5 * MINUTE_MS };
const EMERGENCY = { level: 1, canPreempt: true, vulnerable: false };

async function start() {
  const url = await newDatabase();
  const server = await startInstance(url);
  await server.call('PUT', '/cells', CELLS);
  return { url, server };
}

/** With a commit held up, the server takes nothing out of its queue, however fast the machine is. */
async function holdUp({ url, server }: Awaited<ReturnType<typeof start>>) {
  const lock = await lockTable(url, 'session');
  const held = server.call('POST', '/commands', [attach(999, { cell: 'b' })]);
  await lock.untilAwaited();
  return () => Promise.all([lock.release(), held]);
}

test(
  'of ten times the commands that it can hold, the rest are told to retry, and an emergency goes first',
  SLOW,
  async () => {
    const { url, server } = await start();
    const release = await holdUp({ url, server });
    const filler = `,${JSON.stringify({ op: 'release', flow: 'none' })}`.repeat(9_999);
    const sendBatch = (n: number) =>
      server.send('/api/v1/commands', {
        method: 'POST',
        body: `[${JSON.stringify(attach(n, { cell: 'b' }))}${filler}]`,
      });

    let refused = 0;
    const taken: Promise<string>[] = [];
    // Each caller goes on until one of its calls is taken, which leaves it waiting.
    const batches = range(100);
    const callers = range(16).map(async () => {
      for (let n; (n = batches.shift());) {
        const answer = await sendBatch(n);
        if (answer.ok) return void taken.push(answer.text().then(() => `s${n}`));
        expect(answer.headers.get('Retry-After')).toBe('1');
        await expectProblem(answer, 503);
        refused += 1;
      }
    });
    await expect.poll(() => refused, { timeout: 3 * MINUTE_MS }).toBe(90);

    await expectProblem(server.rest('POST', '/commands', [attach(201, { cell: 'b', arp: { level: 15 } })]), 503);
    const emergency = server.call('POST', '/commands', [
      attach(200, { cell: 'b' }),
      voiceCall(200, { arp: EMERGENCY }),
    ]);
    await expectProblem(sendBatch(202), 503);
    await release();
    expect(await emergency).toMatchObject([{ outcome: 'ok' }, { outcome: 'ok' }]);
    await Promise.all(callers);

    const expected = ['s999', 's200', ...(await Promise.all(taken))];
    expect((await liveSessions(server)).sort()).toEqual(expected.sort());
    const { sessions } = await storedNetwork(url);
    const serialOf = (id: string) => (sessions.get(id)![1] as Session).bearers[0]!.serial;
    const inOrder = expected.sort((a, b) => serialOf(a) - serialOf(b));
    // It came twelfth. Ahead of it may be the call that was held up, and the two that share its batch.
    expect(inOrder.slice(0, 4)).toContain('s200');
  },
);

test('a flood of Gx sessions gets 3004, and an emergency behind it on the same connection gets in', SLOW, async () => {
  const { url, server } = await start();
  const { gateway, af, stop } = await connectCore(server);
  onTestFinished(async () => void (await stop()));
  const caller = await gx.attach(gateway, ECGI);
  const release = await holdUp({ url, server });

  const flood = range(9_000).map(() => gx.attach(gateway, ECGI));
  const emergency = gx.attach(gateway, ECGI, { level: 1 });
  expect((await gx.attach(gateway, ECGI)).answer.code).toBe(3004);
  expect((await gx.call(af, caller)).answer.code).toBe(3004);
  await release();

  expect((await emergency).answer.code).toBe(2001);
  const answered = await Promise.all([...flood, emergency]);
  const granted = answered.filter(({ answer }) => answer.code === 2001).map(({ id }) => id);
  expect(answered.filter(({ answer }) => answer.code === 3004)).toHaveLength(answered.length - granted.length);
  const stored = await query(url, "SELECT id FROM session WHERE id <> 's999'");
  expect(stored.map(({ id }) => id).sort()).toEqual([caller.id, ...granted].sort());
});

test('a browser that stops reading holds up nobody, and catches up when it reads again', SLOW, async () => {
  const { url, server } = await start();
  const request = http.get(`${server.url}/api/trpc/pulse`, { headers: { Authorization: `Bearer ${API_TOKEN}` } });
  const [stream] = (await once(request, 'response')) as [http.IncomingMessage];
  stream.socket.pause();
  onTestFinished(() => void stream.on('error', () => undefined).destroy());

  const [traffic, other] = [startTraffic(() => [server]), openConsole(server)];
  await expect.poll(() => other.pulses.length).toBeGreaterThan(15);
  await traffic.expectExactlyOnce(server, url);

  let read = '';
  stream.setEncoding('utf8').on('data', (text) => (read += text));
  stream.socket.resume();
  const latest = () => Math.max(...[...read.matchAll(/"now":(\d+)/g)].map(([, now]) => Number(now)));
  await expect.poll(latest).toBeGreaterThan(other.pulses.at(-1)!.now);
});
