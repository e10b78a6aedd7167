import { expect, onTestFinished, test } from 'vitest';
import { LTE_POLICY } from '@/server/engine';
import { attach, report } from '../postgres/fixtures';
import { query } from '../support/postgres';
import { startWebhook } from '../support/webhook';
import { newDatabase, startInstance } from './instances';
import { CELLS, startTraffic } from './traffic';

test('when the clock steps back an hour, time still passes: holds end, alarms go out and receipts stand', async () => {
  const url = await newDatabase();
  const server = await startInstance(url);
  const hook = await startWebhook(500);
  onTestFinished(hook.stop);
  const levels = LTE_POLICY.levels.map((row) => ({ ...row, exitHoldSeconds: 1 }));
  await server.call('PUT', '/policies/default', { ...LTE_POLICY, levels });
  await server.call('PUT', '/cells', CELLS);
  await server.call('PUT', '/alarm-receivers/pager', { kind: 'webhook', url: hook.url, minSeverity: 'warning' });
  const traffic = startTraffic(() => [server]);
  const keyed = async () =>
    (await server.rest('POST', '/commands', [attach(1, { cell: 'b' })], { 'Idempotency-Key': 'once' })).json();
  const answer = await keyed();
  await server.call('POST', '/commands', [report(85, { cell: 'b' })]);
  await expect.poll(() => query(url, 'SELECT FROM alarm_receiver WHERE failures > 0')).toHaveLength(1);

  await server.setClockBack();
  hook.status = 200;
  await expect.poll(hook.taken).toContainEqual(expect.objectContaining({ type: 'alarm.raised' }));
  const levelNow = async () => (await server.call('POST', '/commands', [report(10, { cell: 'b' })]))[0].level;
  await expect.poll(levelNow, { interval: 200 }).toBe(0);
  expect(await keyed()).toEqual(answer);

  await traffic.untilFlowing();
  await traffic.expectExactlyOnce(server, url);
  const times = (await query(url, 'SELECT at FROM decision ORDER BY id')).map(({ at }) => Number(at));
  expect(times).toEqual(times.toSorted((a, b) => a - b));
});
