import { expect, onTestFinished, test } from 'vitest';
import { DAY_MS } from '@/lib/time';
import { expireHistory } from '@/server/db/expire';
import { query } from '../../support/postgres';
import { startTestServer } from '../../support/server';
import { attach, report } from '../fixtures';
import { startRig } from './rig';

/** A lasting session, and a drop with its sample and level change on each of two days. */
async function twoDaysOfHistory(firstDay: number) {
  const rig = await startRig();
  rig.clock.now = firstDay;
  await rig.submit(attach(1, { arp: { level: 1 } }), attach(2), report(85));
  rig.clock.now += DAY_MS;
  await rig.submit(report(10), attach(3), report(85));
  const timesIn = async (table: string) =>
    (await query(rig.url, `SELECT DISTINCT at FROM ${table} ORDER BY at`)).map(({ at }) => at.getTime());
  return { rig, timesIn };
}

test('what is older than the retention goes, however much, and the rest stays', async () => {
  const { rig, timesIn } = await twoDaysOfHistory(Date.UTC(2026, 1, 1));
  const secondDay = rig.clock.now;
  const now = secondDay + 30 * DAY_MS;
  await query(
    rig.url,
    `INSERT INTO sample SELECT n, '2026-01-01Z', 0, 0, false, false, 0 FROM generate_series(1, 20001) n`,
  );
  const receipt = (key: string, at: number) => ({ key, fingerprint: '', answer: '', at: new Date(at) });
  await rig.db.receipt.createMany({ data: [receipt('old', now - DAY_MS - 1), receipt('young', now - DAY_MS)] });

  await expireHistory(rig.db, now, 30 * DAY_MS);
  for (const table of ['decision', 'sample', 'cell_event']) expect(await timesIn(table)).toEqual([secondDay]);
  expect(await rig.db.receipt.findMany()).toMatchObject([{ key: 'young' }]);
  await rig.restart();
  expect(await rig.sessions()).toEqual(['s1']);
  expect(await rig.db.policyVersion.count()).toBe(2);
});

test('a server expires history by its --retention-days', async () => {
  const { rig, timesIn } = await twoDaysOfHistory(Date.now() - 4 * DAY_MS);
  rig.clock.now = Date.now();
  await rig.submit(report(10), attach(4), report(85));
  await rig.runtime.stop();
  const server = await startTestServer({ databaseUrl: rig.url, retentionDays: '1.5' });
  onTestFinished(server.stop);
  await expect.poll(() => timesIn('decision')).toEqual([rig.clock.now]);
});
