import { createHmac } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { publishedAlarmSchema } from '@/server/services/schemas/alarms';
import { createTestDatabase } from '../../support/postgres';
import { startTestServer } from '../../support/server';
import { startWebhook } from '../../support/webhook';
import { cell, expectProblem, range, report } from '../fixtures';

async function startSender() {
  const { url: databaseUrl, drop } = await createTestDatabase();
  const server = await startTestServer({ databaseUrl });
  onTestFinished(() => server.stop().then(drop));
  await server.call('PUT', '/cells', [cell('a'), cell('b')]);
  return Object.assign(server, {
    submit: (...commands: object[]) => server.call('POST', '/commands', commands),
    receiver: async () => (await server.call('GET', '/alarm-receivers'))[0],
    async addHook(name: string, status: number | 'hang', more = {}) {
      const hook = await startWebhook(status);
      onTestFinished(hook.stop);
      await server.call('PUT', `/alarm-receivers/${name}`, {
        kind: 'webhook',
        url: `${hook.url}/key-in-path`,
        ...more,
      });
      return hook;
    },
    async restart() {
      await server.stop();
      Object.assign(server, await startTestServer({ databaseUrl }));
    },
  });
}

test('a webhook gets signed events from the minimum severity on, while another receiver hangs', async () => {
  const server = await startSender();
  expect(await server.call('GET', '/alarm-receivers')).toEqual([]);
  const hanging = await server.addHook('slow', 'hang');
  const hook = await server.addHook('pager', 200, { minSeverity: 'major', secret: 'hush-hush' });
  await server.submit(report(85, { cell: 'b' }), report(85), report(95), report(85), report(10));

  await expect
    .poll(() => hook.taken().map(({ type, alarm }) => `${type} ${alarm.cell} ${alarm.severity}`))
    .toEqual(['alarm.severity_changed a major', 'alarm.severity_changed a minor', 'alarm.cleared a minor']);
  for (const { body, headers } of hook.requests) {
    const { id, alarm } = JSON.parse(body);
    expect(headers['headroom-signature']).toBe(
      `sha256=${createHmac('sha256', 'hush-hush').update(body).digest('hex')}`,
    );
    expect([headers['headroom-event-id'], publishedAlarmSchema.parse(alarm)]).toEqual([id, alarm]);
  }

  // Stopping abandons the request: had it waited for the timeout, that would be on record.
  await expect.poll(() => hanging.requests.length).toBeGreaterThan(0);
  const slow = () => server.services.db.alarmReceiver.findUniqueOrThrow({ where: { name: 'slow' } });
  const sent = hanging.requests.length;
  await server.restart();
  expect((await slow()).failures).toBeLessThan(sent);
});

test('a failing webhook is retried with the same event, across a restart', async () => {
  const server = await startSender();
  const hook = await server.addHook('pager', 503);
  await server.submit(report(85), report(10));
  const lastError = { message: 'It answered 503 Service Unavailable.' };
  await expect.poll(server.receiver).toMatchObject({ state: 'failing', waiting: 2, lastError });
  await server.restart();
  expect(await server.receiver()).toMatchObject({ state: 'failing', waiting: 2 });

  hook.status = 200;
  await expect.poll(server.receiver).toMatchObject({ state: 'working', waiting: 0, abandoned: 0 });
  const { id } = JSON.parse(hook.requests[0].body);
  expect(hook.taken()).toMatchObject([{ id, type: 'alarm.raised' }, { type: 'alarm.cleared' }]);
});

test('the backlog keeps the latest 5,000 events, and counts the rest', async () => {
  const server = await startSender();
  const hook = await server.addHook('pager', 500);
  await server.submit(...range(2_502).flatMap(() => [report(85), report(10)]));
  await expect.poll(server.receiver).toMatchObject({ waiting: 5_000, abandoned: 4 });
  await expect
    .poll(() => JSON.parse(hook.requests.at(-1)?.body ?? '{}'))
    .toMatchObject({ type: 'alarm.raised', alarm: { id: 3 } });
});

test('receivers are checked, tested and audited, and their secrets never come back', async () => {
  const server = await startSender();
  const hook = await server.addHook('pager', 404, { secret: 'hush-hush' });
  const put = (more: object) =>
    server.rest('PUT', '/alarm-receivers/pager', { kind: 'webhook', url: hook.url, ...more });
  const sendTest = () => server.call('POST', '/alarm-receivers/pager/test');
  for (const url of [
    hook.url.replace('http', 'ftp'),
    hook.url.replace('http://', ''),
    hook.url.replace('//', '//me:pw@'),
  ]) {
    await expectProblem(put({ url }), 400, 'url');
  }
  await expectProblem(put({ kind: 'alertmanager', secret: 'x' }), 400, 'secret');
  expect(await sendTest()).toEqual({ delivered: false, error: 'It answered 404 Not Found.' });

  hook.status = 200;
  const kept = await (await put({})).json();
  await put({});
  expect(kept).toMatchObject({ hasSecret: true, state: 'untried' });
  expect(await sendTest()).toEqual({ delivered: true, error: null });
  expect(hook.taken()).toMatchObject([{ type: 'test', alarm: null }]);
  expect(await (await put({ secret: null })).json()).toMatchObject({ hasSecret: false, state: 'working' });
  await server.call('DELETE', '/alarm-receivers/pager');
  await expectProblem(server.rest('POST', '/alarm-receivers/pager/test'), 404);

  const entries = await server.services.db.auditEntry.findMany({
    where: { target: 'pager' },
    omit: { id: true },
    orderBy: { id: 'asc' },
  });
  expect(entries.map(({ action }) => action)).toEqual([
    'receiver.add',
    'receiver.edit',
    'receiver.edit',
    'receiver.remove',
  ]);
  expect(JSON.stringify([entries, kept])).not.toMatch(/hush-hush|key-in-path/);
});

test('a restart repeats to Alertmanager what fires and what has just ended', async () => {
  const server = await startSender();
  const hook = await server.addHook('manager', 200, { kind: 'alertmanager' });
  await server.submit(report(85), report(95));
  await expect.poll(() => hook.taken().flat().length).toBeGreaterThan(0);
  hook.requests.length = 0;
  await server.restart();
  await expect
    .poll(() => hook.taken().at(-1))
    .toMatchObject([{ labels: { severity: 'warning' } }, { labels: { severity: 'major' } }]);
  expect(hook.requests[0].path).toBe('/key-in-path/api/v2/alerts');
});
