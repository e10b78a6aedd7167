import { beforeEach, expect, test } from 'vitest';
import {
  attach,
  cell,
  DROPPING,
  expectProblem,
  imsi,
  pagesOf,
  range,
  report,
  resetCells,
  useServer,
  voiceCall,
} from '../fixtures';

const server = useServer(DROPPING);

async function submit(...commands: object[]) {
  await server.call('POST', '/commands', commands);
  await server.services.alarms.catchUp();
}
async function listed(query = '') {
  await server.services.alarms.catchUp();
  return (await server.call('GET', `/alarms?${query}`)).items;
}

beforeEach(async () => {
  await resetCells(server, []);
  expect(await listed()).toEqual([]);
  await resetCells(server);
});

test('an episode is acknowledged, worsens, is shelved and clears, all on record', async () => {
  await submit(attach(1), report(80.5));
  const [{ id }] = await listed();
  const ids = [id];
  expect(await server.call('POST', '/alarms/acknowledge', { ids })).toEqual({ changed: ids });
  expect(await server.call('POST', '/alarms/acknowledge', { ids })).toEqual({ changed: [] });
  expect(await listed('state=unacknowledged')).toEqual([]);

  await submit(report(95));
  expect(await listed('state=unacknowledged')).toMatchObject([{ id, severity: 'major', simulated: false }]);
  await server.call('POST', '/alarms/shelve', { ids, minutes: 30, reason: ' Match day ' });
  expect(await listed('state=active')).toEqual([]);
  expect(await server.trpc.alarms.counts.query()).toMatchObject({ active: 0, shelved: 1, worstUnacknowledged: null });
  await server.call('POST', '/alarms/unshelve', { ids });
  await submit(report(10));
  expect(await server.call('POST', '/alarms/acknowledge', { ids })).toEqual({ changed: [] });

  const { timeline } = await server.trpc.alarms.record.query({ id });
  expect(timeline.map(({ type }) => type)).toEqual([
    'raised',
    'acknowledged',
    'severity_changed',
    'shelved',
    'unshelved',
    'cleared',
  ]);
  expect(timeline[2].text).toBe(
    'Rose to level 3 at 95% downlink. Target missed. Shedding stops at level 3: nothing left matches.',
  );
  const entries = await server.services.db.auditEntry.findMany({
    where: { target: String(id) },
    orderBy: { id: 'asc' },
  });
  expect(entries.map(({ summary }) => summary)).toEqual([
    'Acknowledged "Congestion" in a.',
    'Shelved "Congestion" in a for 30 min: Match day',
    'Unshelved "Congestion" in a.',
  ]);
});

test("an episode's page holds its own losses, and no other's", async () => {
  await submit(attach(1), attach(2, { cell: 'b' }), report(99), report(99, { cell: 'b' }), report(10));
  await submit(...range(3, 3).map((n) => attach(n)), report(97));
  const [{ id }] = await listed('cell=a');
  expect(await server.trpc.alarms.harm.query({ id })).toMatchObject([{ kind: 'DROP', count: 3 }]);
  const first = await server.trpc.alarms.decisions.query({ id, order: 'oldest', limit: 2 });
  const rest = await server.trpc.alarms.decisions.query({ id, order: 'oldest', limit: 2, cursor: first.nextCursor! });
  expect([...first.items, ...rest.items].map(({ subject }) => subject.session).sort()).toEqual(['s3', 's4', 's5']);
  const load = await server.trpc.alarms.load.query({ id });
  expect([load?.peakPct, load?.levels.map(({ enterPct }) => enterPct)]).toEqual([97, [80, 88, 94, 98]]);
});

test('refused critical calls are one alarm, which names no subscriber', async () => {
  const tooLarge = (n: number, level: number) => voiceCall(n, { arp: { level }, dlKbps: 5_000 });
  await submit(...range(3).map((n) => attach(n)), tooLarge(1, 1), tooLarge(2, 2), tooLarge(3, 9));
  const alarms = await listed();
  expect(alarms).toMatchObject([{ kind: 'CRITICAL_LOSS', summary: expect.stringMatching(/^2 refused\./) }]);
  expect(await server.trpc.alarms.harm.query({ id: alarms[0].id })).toMatchObject([{ kind: 'REFUSAL', count: 2 }]);
  expect(JSON.stringify((await server.services.db.alarmEvent.findMany()).map(({ detail }) => detail))).not.toContain(
    imsi(1).slice(0, 12),
  );
});

test('an observing cell says that nothing was done', async () => {
  await server.call('PUT', '/cells', [cell('a', { mode: 'observe' })]);
  await submit(attach(1), report(85));
  expect(await listed()).toMatchObject([{ summary: expect.stringContaining('nothing was done') }]);
});

test('the brake has an alarm for as long as it holds', async () => {
  await server.call('PUT', '/controls', { maxDropsPerMinute: 1 });
  await submit(...range(5).map((n) => attach(n)), report(99));
  expect(await listed('kind=BRAKE')).toMatchObject([{ cell: null, severity: 'critical' }]);
  await server.call('PUT', '/controls', { maxDropsPerMinute: null });
  expect(await listed('kind=BRAKE')).toEqual([]);
});

test('the console lists the worst first, and REST pages newest first', async () => {
  await resetCells(
    server,
    ['a', 'b', 'c', 'd'].map((id) => cell(id)),
  );
  await submit(report(89), report(99, { cell: 'b' }), report(89, { cell: 'c' }), report(81, { cell: 'd' }));
  await server.call('POST', '/alarms/acknowledge', { ids: [(await listed('cell=c'))[0].id] });
  const cellsOf = (alarms: { cell: string | null }[]) => alarms.map((alarm) => alarm.cell).join('');
  expect(cellsOf((await server.trpc.alarms.list.query({})).items)).toBe('bacd');
  expect((await pagesOf(server, '/alarms?limit=2&minSeverity=minor')).map(cellsOf)).toEqual(['cb', 'a']);
});

test('bad input names its field and changes nothing', async () => {
  await submit(report(85));
  const ids = [(await listed())[0].id];
  await expectProblem(
    server.rest('POST', '/alarms/shelve', { ids, minutes: 0, reason: ' ' }),
    400,
    'minutes',
    'reason',
  );
  await expectProblem(server.rest('POST', '/alarms/acknowledge', { ids: [...ids, 9e15] }), 404);
  await expectProblem(server.rest('GET', '/alarms?cursor=x'), 400, 'cursor');
  expect(await listed('state=unacknowledged')).toHaveLength(1);
});
