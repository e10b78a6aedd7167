import { expect, test } from 'vitest';
import { applyCommand, explainTraceStep, needsTick, sightingSchema, trace } from '@/server/flows';
import { down, imsi, START, up, world } from './fixture';

const FAR = '192.0.2.200';
const toPort = (remotePort: number, more = {}) =>
  ({ direction: 'downlink', components: { remotePort }, ...more }) as const;

function attached() {
  const town = world();
  const request = (flow: string, level = 6) =>
    town.run({ op: 'request', session: 's1', flow, qci: 1, arp: { level }, dlKbps: 40 });
  town.run({ op: 'attach', session: 's1', ue: imsi(1), cell: 'lte', qci: 9, arp: { level: 9 } });
  request('call');
  const on = (op: string, more: object) => town.run({ op, session: 's1', ...more });
  const bearerFor = (port: number) => Number(town.packet(down(FAR, port)).bearer?.split('/')[1]);
  return { ...town, request, on, bearerFor };
}

test('a session that uses none of it has no entry, and is left with none', () => {
  const { plane, on } = attached();
  expect(plane.sessions.size).toBe(0);
  on('writeFilters', { bearer: 6, filters: [toPort(1)] });
  on('removeFilters', { bearer: `${imsi(1)}/6` });
  expect(plane.sessions.size).toBe(0);
});

test('a written filter can be replaced in one step, and a clash names its field and changes nothing', () => {
  const { on, bearerFor } = attached();
  on('writeFilters', { bearer: 6, filters: [toPort(5_000, { precedence: 1 }), toPort(6_000)] });
  on('writeFilters', { bearer: 6, replacing: [0], filters: [toPort(7_000, { precedence: 1 })] });
  expect(on('writeFilters', { bearer: 5, filters: [toPort(5_000, { precedence: 1 })] })).toMatchObject({
    reason: 'PRECEDENCE_TAKEN',
    faults: [{ field: 'filters[0].precedence' }],
  });
  expect(on('writeFilters', { bearer: 6, filters: Array(15).fill(toPort(1)) }).reason).toBe('FILTER_LIMIT');
  expect([5_000, 6_000, 7_000].map(bearerFor)).toEqual([5, 6, 6]);
});

test("a flow's filters move and end with it, and a bearer's do not pass to the next of its id", () => {
  const { on, run, request, bearerFor } = attached();
  request('second');
  on('writeFilters', { flow: 'second', filters: [toPort(2)] });
  on('writeFilters', { bearer: 6, filters: [toPort(1)] });
  run({ op: 'modify', flow: 'second', arp: { level: 7 } });
  expect([1, 2].map(bearerFor)).toEqual([6, 7]);
  run({ op: 'release', flow: 'second' });
  run({ op: 'release', flow: 'call' });
  request('third');
  expect([1, 2].map(bearerFor)).toEqual([5, 5]);
});

test('an uplink packet teaches its bearer the reply, until that has been idle', () => {
  const { on, packet, bearerFor, wait, plane } = attached();
  expect(packet({ ...up(FAR, 5_004), flow: 'call' }).learning).toBeUndefined();
  on('learn', { flow: 'call', settings: { idleSeconds: 10 } });
  expect(packet({ ...up(FAR, 5_004), flow: 'call' }).learning).toMatchObject([{ kind: 'added' }]);
  expect([needsTick(plane, START + 9_999), needsTick(plane, START + 10_000)]).toEqual([false, true]);
  wait(9);
  expect([5_004, 5_005].map(bearerFor)).toEqual([6, 5]);
  wait(9);
  expect(plane.of('s1').templates).toHaveLength(1);
  wait(1);
  expect([plane.of('s1').templates, plane.nextTurnAt]).toEqual([[], Infinity]);
});

test('reported uplink filters are learnt, and forgotten when learning goes off', () => {
  const { on, bearerFor } = attached();
  on('reportFilters', { bearer: 6, filters: [{ protocol: 17, remotePort: 9 }] });
  expect(bearerFor(9)).toBe(6);
  on('learn', { bearer: 6, on: false });
  expect(bearerFor(9)).toBe(5);
});

test("filters from Rx are replaced as a whole, and are not the operator's to remove", () => {
  const { plane, on, bearerFor } = attached();
  for (const port of [1, 2])
    applyCommand(plane, { op: 'mirrorRx', session: 's1', flows: [{ flow: 'call', filters: [toPort(port)] }] });
  expect(on('removeFilters', { bearer: 6, ids: [0] }).reason).toBe('UNKNOWN_FILTER');
  expect([1, 2].map(bearerFor)).toEqual([5, 6]);
});

test('a label comes before a filter, and a trace tells each step and changes nothing', () => {
  const { connect, ask, run, plane } = world();
  connect();
  ask('v', 'Voice');
  ask('s', 'Streaming');
  run({ op: 'writeFilters', session: 's1', flow: 's', filters: [toPort(9, { precedence: 3 })] });
  const before = structuredClone([plane.sessions, plane.core]);
  const traced = (seen: object) =>
    trace(plane, { ...sightingSchema.parse(seen), session: plane.findSession('s1')!, now: START });

  expect(traced({ ...down(FAR, 9), qfi: 1 }).verdict).toMatchObject({ by: 'LABEL', flow: 'v' });
  expect(traced(down(FAR, 9)).steps.map(explainTraceStep)).toEqual([
    'It carries no token.',
    'No bearer was chosen for it.',
    'It carries no flow label.',
    expect.stringContaining('The filter of precedence 3 matches'),
  ]);
  expect(traced(up('203.0.113.1', 1)).trigger).toMatchObject({ policy: 'Cloud gaming', way: 'PRE_AUTHORISED' });
  expect([plane.sessions, plane.core]).toEqual(before);
});
