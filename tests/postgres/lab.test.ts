import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { appRouter } from '@/server/api/trpc/router';
import { LTE_POLICY } from '@/server/engine';
import { keepRun, RUNS_KEPT } from '@/server/services/lab/store';
import type { RunRequest } from '@/server/services/schemas/lab';
import type { Role } from '@/server/services/schemas/roles';
import { MOST_JOBS } from '@/server/simulator/jobs/queue';
import { openLab } from '@/server/simulator/lab/lab';
import { playRun, sidesOf } from '@/server/simulator/lab/run';
import { startTestServer, type TestServer } from '../support/server';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.stop());

const labAs = (role: Role) => appRouter.createCaller({ ...server.services, actor: { id: role, name: role, role } }).lab;
const OWN: RunRequest['sides'] = [{ from: 'story' }, { from: 'story' }];
const finished = (id: string) =>
  vi.waitUntil(
    async () => {
      const found = await labAs('viewer').get({ id });
      if (found.state === 'failed') throw new Error(found.message);
      return found.state === 'done' && found.run;
    },
    { timeout: 100_000 },
  );

test('a viewer opens a shipped story, which a thread plays once, and may start or cancel nothing', async () => {
  const run = await finished('radio');
  expect(run.outcome).toEqual(playRun({ story: 'radio', seed: 1, sides: sidesOf('radio') }));
  expect(await server.trpc.lab.start.mutate({ story: 'radio', sides: OWN })).toEqual({ id: run.id });
  expect(server.services.lab.stateOf(run.id)).toBeUndefined();
  await expect(labAs('viewer').start({ story: 'radio', sides: OWN })).rejects.toThrow('operator role');
  await expect(labAs('viewer').cancel({ id: run.id })).rejects.toThrow('operator role');
});

test('a run of an old version against a draft keeps both in full, is audited, and leaves the network alone', async () => {
  const { trpc, services } = server;
  const draft = { ...LTE_POLICY, prioritySharing: false };
  await trpc.policies.save.mutate({ name: 'default', policy: { ...LTE_POLICY, levels: [] } });
  const { id } = await labAs('operator').start({
    story: 'radio',
    seed: 7,
    sides: [
      { from: 'stored', name: 'default', version: 1 },
      { from: 'draft', name: 'default', policy: draft },
    ],
  });
  expect((await finished(id)).inputs.sides).toEqual([
    { label: 'default v1', policy: LTE_POLICY },
    { label: 'Draft of default', policy: draft },
  ]);
  expect((await trpc.lab.list.query())[0]).toMatchObject({ id, seed: 7, author: 'operator' });
  expect(await services.db.auditEntry.findMany({ where: { action: 'lab.run' } })).toMatchObject([{ target: id }]);
  expect(await services.runtime.read(({ cells, ues }) => cells.size + ues.size)).toBe(0);
  expect(await services.db.decision.count()).toBe(0);
});

test('what cannot run is refused with its cause', async () => {
  const start = (right: RunRequest['sides'][1], seed = 1) =>
    server.trpc.lab.start.mutate({ story: 'stadium', seed, sides: [OWN[0], right] });
  const policy = { ...LTE_POLICY, qci: LTE_POLICY.qci.slice(0, 1) };
  await expect(start({ from: 'draft', name: 'x', policy })).rejects.toThrow('Draft of x has no non-GBR QCI');
  await expect(start({ from: 'stored', name: 'default', version: 99 })).rejects.toThrow('no version 99');
  await expect(start(OWN[1], 0.5)).rejects.toThrow('seed');
  await expect(server.trpc.lab.get.query({ id: 'nothing' })).rejects.toThrow('no such run');
});

test('the queue is bounded, and goes on past a cancelled run and a failed one', async () => {
  const lab = openLab(server.services);
  const kept: string[] = [];
  const submit = (id: string, keep = async () => void kept.push(id)) =>
    lab.submit(id, { story: 'radio', seed: 1, sides: sidesOf('radio') }, keep);
  const ids = Array.from({ length: MOST_JOBS }, (_, index) => `run ${index}`);
  for (const id of ids) submit(id, id === 'run 1' ? () => Promise.reject(new Error('The disk is full')) : undefined);
  submit('run 2');
  expect(() => submit('one more')).toThrow('Try again');
  expect(lab.stateOf('run 2')).toEqual({ state: 'waiting', ahead: 2 });

  // By now the first has its thread, which cannot have been heard from yet.
  await Promise.resolve();
  for (const id of ['run 0', ...ids.slice(3)]) lab.cancel(id);
  await vi.waitUntil(() => lab.stateOf('run 2') === undefined, { timeout: 100_000 });
  await lab.stop();
  expect(kept).toEqual(['run 2']);
  expect(ids.slice(0, 2).map((id) => lab.stateOf(id)?.state)).toEqual(['cancelled', 'failed']);
});

test('the run that has gone longest unopened makes way', async () => {
  const { db } = server.services;
  const { inputs, outcome } = await finished('radio');
  const filler = { story: 'radio', seed: 1, verdict: '', inputs: {}, outcome: {}, author: '' };
  await db.labRun.deleteMany();
  await db.labRun.createMany({
    data: Array.from({ length: RUNS_KEPT }, (_, index) => ({ ...filler, id: `old-${index}`, usedAt: new Date(index) })),
  });
  await finished('old-0');
  await keepRun(db, 'new', inputs, outcome);
  expect(await db.labRun.count()).toBe(RUNS_KEPT);
  expect(await db.labRun.findUnique({ where: { id: 'old-1' } })).toBeNull();
});
