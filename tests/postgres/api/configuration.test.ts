import { beforeEach, describe, expect, test } from 'vitest';
import { LTE_POLICY } from '@/server/engine';
import {
  DROPPING,
  attach,
  cell,
  expectProblem,
  imsi,
  liveSessions,
  range,
  report,
  resetCells,
  useServer,
  voiceCall,
} from '../fixtures';

const server = useServer();
const post = (...commands: object[]) => server.call('POST', '/commands', commands);
const strict = { ...LTE_POLICY, levels: [{ ...DROPPING.levels[0], enterPct: 50, exitPct: 45 }] };
const withoutWeb = { ...LTE_POLICY, qci: LTE_POLICY.qci.filter(({ qci }) => qci !== 9) };
const everything = () =>
  Promise.all(['/policies', '/policies/default', '/cells', '/bearers'].map((path) => server.call('GET', path)));

beforeEach(() => resetCells(server));

describe('policies', () => {
  test('a new database has the two shipped ones', async () => {
    expect(await server.call('GET', '/policies')).toEqual([
      { name: 'default', version: 1, cells: 2 },
      { name: '5g', version: 1, cells: 0 },
    ]);
    expect(await server.call('GET', '/policies/default')).toEqual(LTE_POLICY);
  });

  test('every save is a new version, and the old ones can still be read', async () => {
    expect(await server.call('PUT', '/policies/kept', LTE_POLICY)).toEqual({ name: 'kept', version: 1 });
    expect(await server.call('PUT', '/policies/kept?note=Match+day', strict)).toEqual({ name: 'kept', version: 2 });
    expect(await server.call('GET', '/policies/kept')).toEqual(strict);
    expect(await server.call('GET', '/policies/kept?version=1')).toEqual(LTE_POLICY);
    await expectProblem(server.rest('GET', '/policies/kept?version=3'), 404);
    const { versions } = await server.trpc.policies.get.query({ name: 'kept' });
    expect(versions).toMatchObject([
      { version: 2, note: 'Match day' },
      { version: 1, note: '' },
    ]);
  });

  test('simultaneous saves get a version each, but only one wins from the same base', async () => {
    const saved = await Promise.all(range(5).map(() => server.call('PUT', '/policies/raced', strict)));
    expect(saved.map(({ version }) => version).sort()).toEqual(range(5));
    const answers = await Promise.all(range(3).map(() => server.rest('PUT', '/policies/raced?baseVersion=5', strict)));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409, 409]);
  });

  test('an edit governs the next command, in its own cells alone', async () => {
    await server.call('PUT', '/policies/edited', LTE_POLICY);
    await server.call('PUT', '/cells', [cell('a', { policy: 'edited' })]);
    await post(attach(1), attach(2, { cell: 'b' }));
    expect(await post(report(60))).toMatchObject([{ level: 0, dropped: [] }]);

    await server.call('PUT', '/policies/edited', strict);
    expect(await post(report(60), report(60, { cell: 'b' }))).toMatchObject([
      { level: 1, dropped: [{ bearer: `${imsi(1)}/5` }], decisions: [{ policy: { name: 'edited', version: 2 } }] },
      { level: 0, dropped: [] },
    ]);
  });
});

describe('a change that would strand live bearers', () => {
  beforeEach(() => post(attach(1), attach(2), attach(3, { cell: 'b' }), voiceCall(1)));

  test('is refused with their number, and changes nothing', async () => {
    await server.call('PUT', '/policies/no-web', withoutWeb);
    const before = await everything();
    const retyped = LTE_POLICY.qci.map((row) => (row.qci === 1 ? { ...row, resourceType: 'NON_GBR' } : row));

    expect(await expectProblem(server.rest('PUT', '/policies/default', withoutWeb), 400, 'qci')).toContain(
      'take QCI 9 from 3 live bearers',
    );
    expect(
      await expectProblem(server.rest('PUT', '/policies/default', { ...LTE_POLICY, qci: retyped }), 400, 'qci'),
    ).toMatch(/type of QCI 1 under 1 live bearer$/);
    const reassignment = [cell('new'), cell('a', { policy: 'no-web' })];
    expect(await expectProblem(server.rest('PUT', '/cells', reassignment), 400, '[1].policy')).toContain(
      'take QCI 9 from 2 live bearers',
    );
    expect(await everything()).toEqual(before);
  });

  test('removing a cell ends its sessions only when asked to', async () => {
    expect(await expectProblem(server.rest('DELETE', '/cells/a'), 409)).toContain('(2)');
    expect(await liveSessions(server)).toEqual(['s1', 's2', 's3']);
    await server.call('DELETE', '/cells/a?endSessions=true');
    expect(await liveSessions(server)).toEqual(['s3']);
    expect(await server.services.db.session.findMany({ select: { id: true } })).toEqual([{ id: 's3' }]);
    await expectProblem(server.rest('DELETE', '/cells/a'), 404);
  });
});

describe('cells', () => {
  test('are created or updated, and the others stay', async () => {
    await post(attach(1));
    await server.call('PUT', '/cells', [cell('0'), cell('a', { dlKbps: 1_000, area: 'Port' })]);
    const expected = [cell('0'), cell('a', { dlKbps: 1_000, area: 'Port' }), cell('b')];
    expect(await server.call('GET', '/cells')).toMatchObject(expected);
    expect(await post({ op: 'report', cell: 'a' })).toMatchObject([{ assessment: { load: { dlPct: 10 } } }]);
  });

  test.for([
    ['[1].policy', cell('c', { policy: 'unheard-of' })],
    ['[1].gbrDlKbps', cell('c', { gbrDlKbps: 10_001 })],
    ['[1].id', cell('a')],
  ] as const)('are all refused for a fault in %s', async ([field, faulty]) => {
    const before = await everything();
    await expectProblem(server.rest('PUT', '/cells', [cell('a', { dlKbps: 5_000 }), faulty]), 400, field);
    expect(await everything()).toEqual(before);
  });
});
