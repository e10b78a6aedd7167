import { once } from 'node:events';
import { expect, test } from 'vitest';
import { cellListSchema } from '@/server/engine';
import { UnavailableError, type Commit } from '@/server/runtime';
import { putCells } from '@/server/services/cells';
import { query } from '../../support/postgres';
import { attach, cell, detach, lockTable, parsed, range, report } from '../fixtures';
import { startRig } from './rig';

const cells = (...ids: string[]) => cellListSchema.parse(ids.map((id) => cell(id)));

test('simultaneous callers share a commit, in order, and a change keeps its place among them', async () => {
  const rig = await startRig();
  const commits: Commit[] = [];
  rig.runtime.on('commit', (commit) => commits.push(commit));

  const comingAndGoing = range(50).flatMap(() => [rig.submit(attach(1)), rig.submit(detach(1))]);
  const inB = () => rig.submit(attach(2, { cell: 'b' }));
  const [tooEarly, , inTime] = await Promise.all([inB(), putCells(rig, cells('b')), inB(), ...comingAndGoing]);

  expect([tooEarly, inTime]).toMatchObject([[{ reason: 'UNKNOWN_CELL' }], [{ outcome: 'ok' }]]);
  expect(commits).toMatchObject([{ counts: { ok: 100, refused: 1 } }, { reconfigured: true }, { counts: { ok: 1 } }]);
});

test.for(['commands', 'a change'])('nothing of %s is answered, read or announced before its commit', async (kind) => {
  const rig = await startRig();
  const lock = await lockTable(rig.url, 'installation');
  const happened: string[] = [];
  rig.runtime.on('commit', () => happened.push('announced'));
  const work = kind === 'commands' ? rig.submit(attach(1)) : putCells(rig, cells('b'));
  const answered = work.then(() => happened.push('answered'));
  await lock.untilAwaited();
  const read = rig.runtime.read((network) => (happened.push('read'), network.cells.size + network.ues.size));

  expect(await query(rig.url, 'SELECT id FROM session UNION SELECT id FROM cell')).toEqual([{ id: 'a' }]);
  expect(happened).toEqual([]);
  await lock.release();
  await answered;
  expect(await read).toBe(2);
  expect(happened.sort()).toEqual(['announced', 'answered', 'read']);
});

test('a failed commit fails its whole batch; the runtime reloads and goes on', async () => {
  const rig = await startRig();
  await rig.submit(attach(1));
  await query(rig.url, 'ALTER TABLE sample ADD CHECK (dl_pct <> 85)');
  const commits: Commit[] = [];
  rig.runtime.on('commit', (commit) => commits.push(commit));
  const reloaded = once(rig.runtime, 'reload');

  const outcomes = await Promise.allSettled([rig.submit(attach(2)), rig.submit(report(85))]);
  expect(outcomes).toEqual(range(2).map(() => ({ status: 'rejected', reason: expect.any(UnavailableError) })));
  await reloaded;
  expect(commits).toEqual([]);
  expect(await rig.sessions()).toEqual(['s1']);
  expect(await rig.db.decision.count()).toBe(0);
  expect(await rig.submit(attach(2), report(86))).toMatchObject([
    { outcome: 'ok' },
    { decisions: [{ id: 1 }, { id: 2 }] },
  ]);
});

test('a change that fails stores nothing, and needs no reload', async () => {
  const rig = await startRig();
  const failing = rig.runtime.change(async (_network, tx) => {
    await tx.cell.deleteMany();
    throw new Error('Second thoughts');
  });
  await Promise.all([expect(failing).rejects.toThrow('Second thoughts'), rig.submit(attach(1))]);
  expect(await rig.db.cell.count()).toBe(1);
});

test('a faulty listener fails nobody', async () => {
  const rig = await startRig();
  rig.runtime.on('commit', () => {
    throw new Error('Faulty');
  });
  await rig.submit(attach(1));
  await rig.submit(attach(2));
  expect(await rig.sessions()).toEqual(['s1', 's2']);
});

test('a full queue turns callers away, and stopping stores what was taken', async () => {
  const rig = await startRig();
  const many = Array(10_000).fill(parsed(detach(9))[0]);
  const taken = Promise.all([...range(9).map(() => rig.runtime.submit(many)), rig.submit(attach(1))]);
  await expect(rig.runtime.submit(many)).rejects.toThrow(UnavailableError);
  await rig.runtime.stop();
  await taken;
  expect(await rig.db.session.count()).toBe(1);
  await expect(rig.submit(attach(2))).rejects.toThrow('shutting down');
});

test('of several reports in one millisecond, history keeps the highest', async () => {
  const rig = await startRig();
  await rig.submit(report(50), report(85), report(20));
  await rig.submit(report(30));
  expect(await rig.db.sample.findMany()).toMatchObject([{ dlPct: 85, level: 1 }]);
  await rig.submit(report(10, { ulPct: 90 }));
  expect(await rig.db.sample.findMany()).toMatchObject([{ ulPct: 90, level: 2 }]);
});
