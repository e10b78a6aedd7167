import getPort from 'get-port';
import { expect, onTestFinished, test } from 'vitest';
import { cell, report } from '../postgres/fixtures';
import { startTestServer } from '../support/server';
import { startWebhook } from '../support/webhook';
import { startAlertmanager } from './alertmanager';

const CELL = 'Plaça "1"/A';

async function startAll() {
  const [server, hook, port] = await Promise.all([startTestServer(), startWebhook(), getPort({ host: '127.0.0.1' })]);
  const rig = {
    server,
    manager: await startAlertmanager(port, hook.url),
    start: async () => void (rig.manager = await startAlertmanager(port, hook.url)),
    load: (pct: number) => server.call('POST', '/commands', [report(pct, { cell: CELL })]),
    severities: async () =>
      (await rig.manager.firing()).map((alert: { labels: { severity: string } }) => alert.labels.severity),
    /** What Alertmanager passed on, as a pager would get it. */
    notified: () => hook.taken().map(({ status, commonLabels }) => `${status} ${commonLabels.severity}`),
  };
  onTestFinished(async () => {
    await server.stop();
    await rig.manager.stop();
    hook.stop();
  });
  await server.call('PUT', '/cells', [cell(CELL)]);
  await server.call('PUT', '/alarm-receivers/manager', { kind: 'alertmanager', url: `http://127.0.0.1:${port}/` });
  return rig;
}

test('an alarm fires, changes severity, rests while it is shelved, and resolves', async () => {
  const { server, manager, load, severities, notified } = await startAll();
  await load(85);
  await expect.poll(manager.firing).toMatchObject([
    {
      labels: { alertname: 'HeadroomCongestion', severity: 'warning', cell: CELL, alarm_id: '1', simulated: 'false' },
      annotations: { summary: `Congestion in ${CELL}` },
      generatorURL: `${server.url}/alarms/1`,
    },
  ]);
  await expect.poll(notified).toContain('firing warning');

  await load(99);
  await expect.poll(severities).toEqual(['critical']);
  await expect.poll(notified).toEqual(expect.arrayContaining(['resolved warning', 'firing critical']));
  await load(81);
  await expect.poll(severities).toEqual(['warning']);

  await server.call('POST', '/alarms/shelve', { ids: [1], minutes: 10, reason: 'Known' });
  await expect.poll(severities).toEqual([]);
  await server.call('POST', '/alarms/unshelve', { ids: [1] });
  await expect.poll(severities).toEqual(['warning']);

  await load(89);
  await expect.poll(notified).toContain('firing minor');
  await load(10);
  await expect.poll(severities).toEqual([]);
  await expect.poll(notified).toContain('resolved minor');
});

test('an Alertmanager that was down is told how things stand, and takes a test', async () => {
  const rig = await startAll();
  await rig.manager.stop();
  await rig.load(85);
  await rig.load(95);
  await expect.poll(() => rig.server.call('GET', '/alarm-receivers')).toMatchObject([{ state: 'failing' }]);
  await rig.start();
  await expect.poll(rig.severities).toEqual(['major']);

  expect(await rig.server.call('POST', '/alarm-receivers/manager/test')).toEqual({ delivered: true, error: null });
  expect(JSON.stringify(await rig.manager.firing())).toContain('"alertname":"HeadroomTest"');
});
