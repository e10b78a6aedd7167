import { expect, onTestFinished, test } from 'vitest';
import { alertsFor } from '@/server/services/alarms/receivers/alerts';
import { retryAtOf } from '@/server/services/alarms/receivers/courier';
import { postJson } from '@/server/services/alarms/receivers/post';
import { startWebhook } from '../../support/webhook';
import { MINUTE, moved, standing, startBoard } from './rig';

function alertsOf({ board, events }: ReturnType<typeof startBoard>, minRank = 0) {
  const origin = { kind: 'demo', consoleUrl: 'http://console.example' } as const;
  return alertsFor(origin, { open: board.all(), events: events(), minRank, now: 10 });
}
const ends = (alerts: ReturnType<typeof alertsOf>) =>
  Object.fromEntries(alerts.map(({ labels, endsAt }) => [labels.severity, Date.parse(endsAt)]));

test('each severity that an alarm has left is ended, and the present one fires', () => {
  const rig = startBoard();
  rig.round(standing(9, { a: {} }), moved(1, 0, 1), moved(2, 1, 2), moved(3, 2, 3), moved(4, 3, 2));
  expect(ends(alertsOf(rig))).toEqual({ warning: 2, major: 4, minor: 10 + 5 * MINUTE });
  expect(ends(alertsOf(rig, 2))).toEqual({ major: 4 });
  rig.board.shelve(rig.board.all()[0], 5, { until: 99, by: 'Ada', reason: 'Known' });
  expect(ends(alertsOf(rig))).toEqual({ warning: 2, major: 4, minor: 5 });
});

test('a simulated alert says so to routes and to people', () => {
  const rig = startBoard();
  rig.round(standing(9, { a: {} }), moved(1, 0, 1));
  expect(alertsOf(rig)).toMatchObject([
    { labels: { simulated: 'true' }, annotations: { summary: '[Simulated] Congestion in a' } },
  ]);
});

test('retries back off from a second to a minute', () => {
  const waits = [0, 1, 2, 3, 7, 5_000].map((failures) => retryAtOf({ failures, failedAt: new Date(0) }));
  expect(waits).toEqual([null, 1_000, 2_000, 4_000, MINUTE, MINUTE]);
});

test('a redirect, a hang and a closed port each fail in words', async () => {
  const hook = await startWebhook(307);
  onTestFinished(hook.stop);
  const post = (more = {}) => postJson(new URL(hook.url), '{}', { signal: new AbortController().signal, ...more });
  await expect(post()).rejects.toThrow('Redirects are not followed');
  expect(hook.requests).toHaveLength(1);
  hook.status = 'hang';
  await expect(post({ timeoutMs: 50 })).rejects.toThrow('did not answer within');
  hook.stop();
  await expect(post()).rejects.toThrow('The connection was refused.');
});
