import { beforeEach, describe, expect, test } from 'vitest';
import { MINUTE_MS } from '@/lib/time';
import { LTE_POLICY } from '@/server/engine';
import { AutoRelief } from '@/server/services/policies/auto-relief';
import { attach, cell, expectProblem, report, resetCells, useServer } from '../fixtures';

const server = useServer();
const [ONE, ...HIGHER] = LTE_POLICY.levels;
let serial = 0;
let name: string;

beforeEach(async () => {
  name = `p${(serial += 1)}`;
  await server.call('PUT', `/policies/${name}`, LTE_POLICY);
  await resetCells(server, [cell('a', { policy: name }), cell('b')]);
});

const stored = () => server.trpc.policies.get.query({ name });
const audited = () => server.services.db.auditEntry.findMany({ where: { target: name }, orderBy: { id: 'asc' } });

test('a save and a roll-back are each a new version, audited in words', async () => {
  await server.trpc.policies.save.mutate({ name, policy: { ...LTE_POLICY, preemption: false }, note: 'Trial' });
  await expect(server.trpc.policies.rollBack.mutate({ name, version: 1, baseVersion: 1 })).rejects.toThrow('saved v2');
  await server.trpc.policies.rollBack.mutate({ name, version: 1, baseVersion: 2 });

  expect(await stored()).toMatchObject({ version: 3, policy: LTE_POLICY });
  expect(await audited()).toMatchObject([
    { action: 'policy.save', before: null },
    {
      summary: 'Activated v2 (“Trial”). Admission pre-emption is off instead of on.',
      before: { preemption: true },
      after: { preemption: false },
    },
    { action: 'policy.rollback', summary: expect.stringContaining('Rolled back to v1') },
  ]);
});

test('cells are assigned all together or not at all', async () => {
  const policies = async () => (await server.trpc.cells.list.query()).map(({ policy }) => policy);
  await server.call('PUT', '/policies/narrow', { ...LTE_POLICY, qci: LTE_POLICY.qci.slice(0, 1) });
  await server.call('POST', '/commands', [attach(1, { cell: 'b' })]);
  const assign = (policy: string, ...cells: string[]) => server.trpc.policies.assign.mutate({ name: policy, cells });
  await expect(assign('narrow', 'a', 'b')).rejects.toThrow('moving b to "narrow" would take QCI 9 from 1 live bearer');
  await expect(assign('5g', 'a', 'z')).rejects.toThrow('no cell named "z"');
  expect(await policies()).toEqual([name, 'default']);
  await assign('5g', 'a', 'b', 'a');
  expect(await policies()).toEqual(['5g', '5g']);
});

test('REST checks a draft without storing it, and lints the active version', async () => {
  const policy = { ...LTE_POLICY, levels: [{ ...ONE, exitPct: 80 }, ...HIGHER] };
  const warnings = [{ level: 1, rule: 'NO_GAP' }];
  expect(await server.call('POST', `/policies/${name}/check`, policy)).toMatchObject({
    baseVersion: 1,
    changes: ['Level 1 ends below a load of 80% instead of 75%.'],
    warnings,
    stranded: null,
  });
  expect(await server.call('GET', `/policies/${name}/warnings`)).toEqual([]);
  await server.call('PUT', `/policies/${name}`, policy);
  expect(await server.call('GET', `/policies/${name}/warnings`)).toMatchObject(warnings);
});

test('REST reads a file into a policy without storing it, or names each error', async () => {
  const upload = (text: string) =>
    server.send(`/api/v1/policies/${name}/import`, { method: 'POST', body: Buffer.from(text, 'latin1') });
  const qci = [{ qci: 9, resourceType: 'NON_GBR', priority: 8.5, rlcMode: 'AM', service: 'Vídeo' }];
  expect(await (await upload('QCI;Type;Priority;Service\n9;Non-GBR;8,5;Vídeo')).json()).toEqual({ ...LTE_POLICY, qci });
  await expectProblem(
    upload('qci,type,priority\n0,GBR,1\n2,GBR,'),
    400,
    'Row 2, column A (qci)',
    'Row 3, column C (priority)',
  );
  expect((await stored()).version).toBe(1);
});

describe('automatic relief', () => {
  const ON = { enabled: true, arpFloor: 11, afterMinutes: 5, restMinutes: 1 };
  const turn = (changes = {}) => server.trpc.policies.saveAutoRelief.mutate({ ...ON, ...changes });

  /** Cell a is stuck at level 1, which would relieve it if it took ARP 11. Gives the version after each look. */
  async function stuckCell(silentAfterMs = Infinity) {
    await server.call('POST', '/commands', [attach(1, { arp: { level: 11 }, dlKbps: 2_000 }), report(82)]);
    const relief = new AutoRelief({ ...server.services, silentAfterMs });
    const start = Date.now();
    return async (...minutes: number[]) => {
      for (const minute of minutes) await relief.look(start + minute * MINUTE_MS);
      return (await stored()).version;
    };
  }

  test('is off at first; once on, it waits, acts once an episode and is audited', async () => {
    expect(await server.trpc.policies.autoRelief.query()).toMatchObject({ enabled: false });
    await turn();
    const versionAfter = await stuckCell();
    expect(await versionAfter(0, 4.9)).toBe(1);
    expect(await versionAfter(5)).toBe(2);
    expect((await stored()).policy.levels).toEqual([{ ...ONE, arpThreshold: 11 }, ...HIGHER]);
    expect((await audited()).at(-1)).toMatchObject({ action: 'policy.relieve', actorId: 'headroom' });

    await server.trpc.policies.rollBack.mutate({ name, version: 1 });
    expect(await versionAfter(10, 60)).toBe(3);
  });

  test('waits afresh after a break, and rests after any save', async () => {
    await turn({ restMinutes: 30 });
    const versionAfter = await stuckCell();
    expect(await versionAfter(0, 29)).toBe(1);
    await server.call('POST', '/commands', [report(10), report(82)]);
    expect(await versionAfter(31, 35)).toBe(1);
    expect(await versionAfter(36)).toBe(2);
  });

  test.each<[string, () => Promise<unknown>, number?]>([
    ['it is off', () => turn({ enabled: false })],
    ['the floor forbids it', () => turn({ arpFloor: 12 })],
    ['the cell observes', () => server.call('PUT', '/cells', [cell('a', { policy: name, mode: 'observe' })])],
    ['the cell is silent', () => Promise.resolve(), -1],
    [
      'the brake is on',
      async () => {
        await server.call('PUT', '/controls', { maxDropsPerMinute: 1 });
        await server.call(
          'POST',
          '/commands',
          [2, 3].map((n) => attach(n, { cell: 'b' })),
        );
        await server.call('POST', '/commands', [report(99, { cell: 'b' })]);
      },
    ],
  ])('does nothing while %s', async (_why, arrange, silentAfterMs) => {
    await turn();
    await arrange();
    const versionAfter = await stuckCell(silentAfterMs);
    expect((await server.trpc.policies.relief.query({ cell: 'a' }))?.proposal?.outcome.level).toBe(0);
    expect(await versionAfter(0, 60)).toBe(1);
  });
});
