import { expect, onTestFinished, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '@/lib/time';
import { expireHistory } from '@/server/db/expire';
import { AlarmDesk } from '@/server/services/alarms/desk';
import { alarmIn } from '@/server/services/alarms/store';
import type { Basics } from '@/server/services/context';
import { Pulses } from '@/server/services/pulses';
import { createTestDatabase, query } from '../support/postgres';
import { spawnServer } from '../support/server';
import { cell, lockTable, range, report } from '../postgres/fixtures';
import { logger, startRig } from '../postgres/runtime/rig';

type Rig = Awaited<ReturnType<typeof startRig>>;

/** Never opened, so it moves only when it is told to catch up. */
const deskOn = ({ db, runtime }: Rig) =>
  new AlarmDesk({
    kind: 'real',
    db,
    runtime,
    logger,
    pulses: new Pulses(runtime),
    silentAfterMs: 20 * MINUTE_MS,
  } as Basics);
const stored = async ({ db }: Rig) => (await db.alarm.findMany({ orderBy: { id: 'asc' } })).map(alarmIn);

test('what was committed while no desk ran gets its alarms, at its own times, and only once', async () => {
  const rig = await startRig();
  const start = rig.clock.now;
  await rig.submit(...range(1_001).flatMap(() => [report(85), report(10)]), report(85));
  rig.clock.now += 6 * MINUTE_MS;
  await deskOn(rig).catchUp();
  await rig.restart();
  await deskOn(rig).catchUp();
  const alarms = await stored(rig);
  expect(alarms).toHaveLength(1_003);
  expect(alarms.filter(({ clearedAt }) => clearedAt === null)).toMatchObject([
    { kind: 'CONGESTION', raisedAt: start },
    { kind: 'UNRELIEVED', raisedAt: start + 5 * MINUTE_MS },
  ]);
});

test('a write that fails is made again, and the engine never notices', async () => {
  const rig = await startRig();
  const desk = deskOn(rig);
  await query(rig.url, 'ALTER TABLE alarm_event ADD CONSTRAINT broken CHECK (false)');
  await rig.submit(report(85));
  await expect(desk.catchUp()).rejects.toThrow('broken');
  await rig.submit(report(95));
  await query(rig.url, 'ALTER TABLE alarm_event DROP CONSTRAINT broken');
  await desk.catchUp();
  expect(await stored(rig)).toMatchObject([{ id: 1, severity: 'major' }]);
});

test('silence counts from the restart, and only cleared alarms expire', async () => {
  const rig = await startRig();
  await rig.submit(report(85), report(10));
  rig.clock.now += DAY_MS;
  const desk = deskOn(rig);
  await desk.catchUp();
  expect(await stored(rig)).toMatchObject([{ kind: 'CONGESTION' }]);
  rig.clock.now += 21 * MINUTE_MS;
  await desk.catchUp();
  await expireHistory(rig.db, rig.clock.now + 40 * DAY_MS, 30 * DAY_MS);
  expect(await stored(rig)).toMatchObject([{ kind: 'SILENT_FEED', clearedAt: null }]);
  expect(await rig.db.alarmEvent.count()).toBe(1);
});

test('a kill between the commit and its alarm loses nothing and doubles nothing', async () => {
  const { url, drop } = await createTestDatabase();
  let server = await spawnServer(['--api-only', '--database-url', url]);
  onTestFinished(() => server.stop().then(drop));
  const open = async () => (await server.call('GET', '/alarms?state=all')).items;
  await server.call('PUT', '/cells', [cell('a'), cell('b')]);
  await server.call('POST', '/commands', [report(85)]);
  await expect.poll(open).toHaveLength(1);
  await server.call('POST', '/alarms/acknowledge', { ids: [1] });

  const lock = await lockTable(url, 'alarm_event');
  await server.call('POST', '/commands', [report(99, { cell: 'b' })]);
  await lock.untilAwaited();
  await server.stop('SIGKILL');
  await lock.release();
  server = await spawnServer(['--api-only', '--database-url', url]);
  expect(await open()).toMatchObject([
    { id: 2, cell: 'b', severity: 'critical' },
    { id: 1, cell: 'a', acknowledged: { by: expect.any(String) } },
  ]);
});
