import { beforeEach, expect, test } from 'vitest';
import { LTE_POLICY } from '@/server/engine';
import { createTestDatabase, query } from '../../support/postgres';
import { startTestServer } from '../../support/server';
import {
  attach,
  cell,
  expectProblem,
  imsi,
  liveBearers,
  range,
  report,
  resetCells,
  useServer,
  voiceCall,
} from '../fixtures';

const server = useServer();
const send = (...commands: object[]) => server.call('POST', '/commands', commands);
const lastAudit = async () =>
  (
    await query(server.databaseUrl, 'SELECT action, summary, before, after FROM audit_entry ORDER BY id DESC LIMIT 1')
  )[0];

beforeEach(async () => {
  await server.call('PUT', '/controls', { observeAll: false, maxDropsPerMinute: null });
  await resetCells(server);
});

test('one switch puts the network in observe: nobody is harmed, and each bearer is recorded once', async () => {
  await send(attach(1, { dlKbps: 2_000 }));
  await server.call('PUT', '/controls', { observeAll: true });
  expect(await lastAudit()).toMatchObject({ before: { observeAll: false }, after: { observeAll: true } });

  const [first, second, newcomer] = await send(report(90), report(90), attach(2));
  expect(first).toMatchObject({ level: 2, dropped: [], decisions: [{ kind: 'WOULD_DROP' }] });
  expect(second.decisions).toEqual([]);
  expect(newcomer).toMatchObject({ outcome: 'ok', decisions: [{ kind: 'WOULD_REFUSE', facts: { cause: 'BARRED' } }] });
  expect((await server.call('GET', `/drops?ue=${imsi(1)}`)).items).toEqual([]);

  await server.call('PUT', '/controls', { observeAll: false });
  expect((await send(report(90)))[0].dropped).toEqual([{ bearer: `${imsi(1)}/5`, cause: 'CONGESTION' }]);
});

test('an observing cell that is sent again without a mode goes on observing, and a new one enforces', async () => {
  await server.call('PUT', '/cells', [cell('a', { mode: 'observe' })]);
  await server.call('PUT', '/cells', [cell('a', { dlKbps: 20_000 }), cell('c')]);
  const cells = await server.trpc.cells.list.query();
  expect(cells.map(({ id, observing }) => [id, observing])).toEqual([
    ['a', true],
    ['b', false],
    ['c', false],
  ]);
});

test('the brake stops shedding at its limit, holds across a restart, and lets go when released', async () => {
  const { url: databaseUrl, drop } = await createTestDatabase();
  const own = await startTestServer({ databaseUrl });
  await own.call('PUT', '/cells', [cell('a')]);
  await own.call('PUT', '/controls', { maxDropsPerMinute: 3 });
  await expectProblem(own.rest('POST', '/controls/release-brake'), 409);
  const shed = (await own.call('POST', '/commands', [...range(10).map((n) => attach(n)), report(93)])).at(-1);
  expect([shed.dropped.length, shed.unrelieved]).toEqual([3, 'BRAKE']);

  await own.stop();
  const next = await startTestServer({ databaseUrl });
  try {
    expect(await next.call('GET', '/controls')).toMatchObject({
      maxDropsPerMinute: 3,
      brakingSince: expect.any(String),
    });
    expect((await next.call('POST', '/commands', [report(93)]))[0]).toMatchObject({ dropped: [], unrelieved: 'BRAKE' });
    expect(await next.call('POST', '/controls/release-brake')).toMatchObject({ brakingSince: null });
    expect((await next.call('POST', '/commands', [report(93)]))[0].dropped).toHaveLength(3);
  } finally {
    await next.stop();
    await drop();
  }
});

test('an operator pre-empts a vulnerable bearer by hand, and the reason goes with the drop and into the audit log', async () => {
  await send(attach(7), voiceCall(7), attach(8), voiceCall(8, { arp: { level: 2, vulnerable: false } }));
  const preempt = (bearer: string, more = {}) =>
    server.rest('POST', '/preemptions', { bearer, reason: 'Stuck call', ...more });

  await expectProblem(preempt(`${imsi(7)}/6`, { reason: '  ' }), 400, 'reason');
  await expectProblem(preempt(`${imsi(7)}/6`, { serial: 0 }), 404);
  await expectProblem(preempt(`${imsi(8)}/6`), 409);
  // Vulnerable itself, but its session would take the protected call along.
  await expectProblem(preempt(`${imsi(8)}/5`), 409);
  await expectProblem(
    server.rest('POST', '/commands', [{ op: 'preempt', bearer: `${imsi(7)}/6`, reason: 'Unaudited' }]),
    400,
    '[0].op',
  );
  expect(await liveBearers(server)).toHaveLength(4);

  expect(await (await preempt(`${imsi(7)}/6`)).json()).toEqual({
    dropped: [{ bearer: `${imsi(7)}/6`, cause: 'MANUAL' }],
  });
  expect((await server.call('GET', `/drops?ue=${imsi(7)}`)).items).toMatchObject([
    { explanation: expect.stringContaining('Stuck call') },
  ]);
  expect(await lastAudit()).toMatchObject({ action: 'bearer.preempt', summary: expect.stringContaining('Stuck call') });
});

test('with no further report, the server starts a held level and gives throttled rates back', async () => {
  const level = { level: 1, enterPct: 80, exitPct: 75, arpThreshold: 12, resourceTypes: ['NON_GBR'] };
  await server.call('PUT', '/policies/patient', {
    ...LTE_POLICY,
    levels: [{ ...level, throttleKbps: 500, enterHoldSeconds: 1 }],
  });
  await resetCells(server, [cell('a', { policy: 'patient' })]);
  const rate = async () => (await liveBearers(server))[0].dlKbps;

  expect((await send(attach(1, { dlKbps: 2_000 }), report(85)))[1].level).toBe(0);
  await expect.poll(rate).toBe(500);
  expect(await server.trpc.history.levelChanges.query({ cell: 'a' }).then(([newest]) => newest.level)).toBe(1);

  // The report doubles it once; the rest is the clock's doing.
  await send(report(20));
  await expect.poll(rate, { timeout: 60_000 }).toBe(2_000);
});
