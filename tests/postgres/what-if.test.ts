import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { HOUR_MS as HOUR, MINUTE_MS as MINUTE } from '@/lib/time';
import { appRouter } from '@/server/api/trpc/router';
import { LTE_POLICY } from '@/server/engine';
import { keepWhatIf, WHAT_IFS_KEPT } from '@/server/services/lab/what-if/store';
import type { Role } from '@/server/services/schemas/roles';
import type { WhatIfRequest } from '@/server/services/schemas/what-if';
import { startTestServer, type TestServer } from '../support/server';

const MONDAY = Date.UTC(2026, 0, 5);
const FILE = { period: { kind: 'import', importId: 1 }, policy: { from: 'stored', name: 'default' } } as const;

let server: TestServer;
const as = (role: Role) =>
  appRouter.createCaller({ ...server.services, actor: { id: role, name: role, role } }).lab.whatIf;
const start = (changes: Partial<WhatIfRequest> = {}) => as('operator').start({ ...FILE, ...changes });
const ended = (id: string) =>
  vi.waitUntil(
    async () => {
      const found = await as('viewer').get({ id });
      return found.state !== 'waiting' && found.state !== 'running' && found;
    },
    { timeout: 100_000 },
  );

async function replay(changes: Partial<WhatIfRequest> = {}) {
  const { id } = await start(changes);
  expect(await ended(id)).toMatchObject({ state: 'done' });
  return as('viewer').export({ id });
}

/** A sample every quarter of an hour. */
function store(cell: string, importId: number, loads: (number | null)[], from = MONDAY) {
  const flags = { dlModelled: importId === 0, ulModelled: false };
  return server.services.db.sample.createMany({
    data: loads.map((dlPct, index) => ({ cell, importId, dlPct, at: new Date(from + index * 15 * MINUTE), ...flags })),
  });
}

beforeAll(async () => {
  server = await startTestServer();
  const capacity = { dlKbps: 50_000, ulKbps: 20_000, gbrDlKbps: 10_000, gbrUlKbps: 5_000 };
  await server.call('PUT', '/cells', [
    { id: 'Known', mode: 'observe', ...capacity },
    { id: '100%', mode: 'observe' },
  ]);
  await server.services.db.fileImport.create({
    data: { name: 'monday.csv', origin: 'api', author: '', state: 'done' },
  });
  await store('Known', 1, [50, 90, 90, 50]);
  await store('100%', 1, [81, null, 20, 20]);
  for (let cell = 10; cell < 38; cell++) await store(`Quiet-${cell}`, 1, [cell, cell, cell, cell]);
  await store('Idle', 1, [0, 0, 0, 0]);
  await store('Known', 0, [99, 99, 99, 99], MONDAY + HOUR);
});
afterAll(() => server.stop());

test('an import is replayed with every cell enforcing, is audited, and leaves the network alone', async () => {
  const { db, runtime } = server.services;
  const { id, summary, cells } = await replay();
  expect(summary).toMatchObject({ from: MONDAY, to: MONDAY + HOUR, cellCount: 31, samples: 123, unmeasuredSamples: 0 });
  expect(cells.slice(0, 1)).toMatchObject([{ cell: 'Known', levelMs: { 2: 30 * MINUTE }, capacityAssumed: false }]);
  expect(cells[0].dropped).toBeGreaterThan(0);
  expect(cells.find(({ cell }) => cell === '100%')).toMatchObject({
    levelMs: { 0: 30 * MINUTE, 1: 15 * MINUTE },
    noDataMs: 15 * MINUTE,
    capacityAssumed: true,
  });
  expect(await as('viewer').list()).toMatchObject([
    { id, label: 'default v1', fileName: 'monday.csv', congestedCells: 2 },
  ]);
  expect(await db.auditEntry.findMany({ where: { action: 'lab.what-if' } })).toMatchObject([{ target: id }]);
  expect(await runtime.read(({ ues, cells }) => [ues.size, cells.get('Known')?.congestion.load])).toEqual([0, null]);
  expect(await db.decision.count()).toBe(0);
});

test('the server sorts, searches and pages the cells', async () => {
  const { id } = await replay();
  const names = async (query: object) => (await as('viewer').cells({ id, ...query })).rows.map(({ cell }) => cell);
  expect((await names({})).slice(0, 3)).toEqual(['Known', '100%', 'Quiet-37']);
  expect(await names({ sort: 'peakPct', order: 'asc', page: 2 })).toEqual([
    'Quiet-34',
    'Quiet-35',
    'Quiet-36',
    'Quiet-37',
    '100%',
    'Known',
  ]);
  for (const order of ['asc', 'desc']) expect((await names({ sort: 'runsOutAt', order, page: 2 })).at(-1)).toBe('Idle');
  expect(await names({ search: '%' })).toEqual(['100%']);
  expect(await as('viewer').cells({ id, search: 'quiet-3' })).toMatchObject({ total: 8 });
});

test('a stretch takes files and reports alike, of the chosen cells, under a draft', async () => {
  const period = { kind: 'stretch', from: MONDAY + 30 * MINUTE, to: MONDAY + 90 * MINUTE } as const;
  const policy = { ...LTE_POLICY, levels: LTE_POLICY.levels.slice(0, 1) };
  const { inputs, summary } = await replay({
    period,
    cells: ['Known'],
    policy: { from: 'draft', name: 'default', policy },
  });
  expect(inputs).toMatchObject({ policy, policyVersion: null });
  // 90, 50, 99 and 99.
  expect(summary).toMatchObject({ cellCount: 1, unmeasuredSamples: 2, levelMs: { 0: 15 * MINUTE, 1: 45 * MINUTE } });
  expect(await as('viewer').cellsIn({ ...period, from: MONDAY + HOUR })).toEqual({ cells: ['Known'] });
  expect(await as('viewer').holdings()).toMatchObject([
    { importId: 1, name: 'monday.csv', samples: 123 },
    { importId: 0, samples: 4 },
  ]);
});

test('a run is found again until a sample or a capacity changes, and its link outlives both', async () => {
  const { id } = await replay();
  expect(await start()).toEqual({ id });
  expect(server.services.lab.whatIfs.stateOf(id)).toBeUndefined();

  await server.services.db.sample.updateMany({ where: { cell: 'Idle' }, data: { dlPct: 85 } });
  const changed = await replay();
  expect(changed.summary.congestedCells).toBe(3);
  expect(await ended(id)).toMatchObject({ run: { summary: { congestedCells: 2 } } });

  await server.call('PUT', '/cells', [{ id: 'Idle', dlKbps: 9_000, ulKbps: 9_000, gbrDlKbps: 0, gbrUlKbps: 0 }]);
  const { id: resized } = await start();
  expect(resized).not.toBe(changed.id);
  await as('operator').cancel({ id: resized });
  expect(await ended(resized)).toEqual({ state: 'cancelled' });
});

test('what cannot be replayed is refused with its cause', async () => {
  const policy = { ...LTE_POLICY, qci: LTE_POLICY.qci.slice(0, 1) };
  await expect(start({ period: { kind: 'import', importId: 9 } })).rejects.toThrow('no samples');
  await expect(start({ period: { kind: 'stretch', from: 2, to: 1 } })).rejects.toThrow('after the start');
  await expect(start({ period: { kind: 'stretch', from: 1, to: 2 } })).rejects.toThrow('This period has no samples');
  await expect(start({ cells: ['Known', 'Nowhere'] })).rejects.toThrow('no samples of "Nowhere"');
  await expect(start({ policy: { from: 'draft', name: 'x', policy } })).rejects.toThrow('no non-GBR QCI');
  await expect(start({ growth: 0 })).rejects.toThrow('growth');
  await expect(start({ timeZone: 'Mars/Olympus' })).rejects.toThrow('must be a time zone');
  await expect(as('viewer').start(FILE)).rejects.toThrow('operator role');
  await expect(as('viewer').export({ id: 'nothing' })).rejects.toThrow('no such run');
});

test('a run whose samples are deleted under it says so', async () => {
  const { db, lab } = server.services;
  await store('Doomed', 0, [50], MONDAY - HOUR);
  const { id, inputs } = await replay();
  // A job that waits for the deletion holds the queue until then.
  const gate = { open: () => {} };
  const opened = new Promise<void>((resolve) => (gate.open = resolve));
  const read = () => opened.then(() => Promise.reject(new Error('Only a gate')));
  lab.whatIfs.submit(`before ${id}`, { plan: { inputs, cells: [{ cell: 'Gate' }] }, read, keep: async () => {} });
  const doomed = await start({ period: { kind: 'stretch', from: MONDAY - HOUR, to: MONDAY } });
  await db.sample.deleteMany({ where: { cell: 'Doomed' } });
  gate.open();
  expect(await ended(doomed.id)).toEqual({
    state: 'failed',
    message: expect.stringContaining('"Doomed" were deleted'),
  });
});

test('the run that has gone longest unopened makes way, with its cells', async () => {
  const { db } = server.services;
  const run = await replay();
  await db.whatIfRun.deleteMany({ where: { id: { not: run.id } } });
  await db.whatIfRun.updateMany({ data: { usedAt: new Date(0) } });
  await db.whatIfRun.createMany({
    data: Array.from({ length: WHAT_IFS_KEPT - 1 }, (_, index) => ({
      id: `${index}`,
      inputs: {},
      summary: {},
      author: '',
    })),
  });
  await keepWhatIf(db, 'new', run.inputs, run, { id: 'x', name: 'x', role: 'operator' });
  expect(await db.whatIfRun.count()).toBe(WHAT_IFS_KEPT);
  expect(await db.whatIfCell.groupBy({ by: 'runId' })).toEqual([{ runId: 'new' }]);
});
