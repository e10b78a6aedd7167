import { expect, test } from 'vitest';
import { InputError, parseInput } from '@/lib/input-error';
import { cellListSchema, commandSchema, policySchema, timeOf } from '@/server/engine';
import { CELL, imsi, LEVELS, QCIS } from './fixture';

const attach = { op: 'attach', session: 's1', ue: imsi(1), cell: 'c1', qci: 9, arp: { level: 9 } };
const secondLevel = (changes: object) => ({ levels: [LEVELS[0], { ...LEVELS[1], ...changes }] });
const saying = (message: string) => expect.objectContaining({ name: InputError.name, message });

test.each([
  [
    { op: 'atach' },
    'op: must be one of attach, request, modify, release, detach, handover, report, tick, preempt, restore, notify',
  ],
  [{ arp: undefined }, 'arp: is required'],
  [{ arp: { level: 16 } }, 'arp.level: must be at most 15'],
  [{ arp: { level: 1, vulnerable: 'no' } }, 'arp.vulnerable: must be true or false'],
  [{ dlKbps: -1 }, 'dlKbps: must be at least 0'],
  [{ dlKbps: 1.5 }, 'dlKbps: must be a whole number'],
  [{ dlkbps: 100 }, 'dlkbps: is not a known field'],
  [{ ue: 1010000000001 }, 'ue: must be text'],
  [{ ue: 'alice' }, 'ue: must be an IMSI: 6 to 15 digits'],
  [{ session: 'a\0b' }, 'session: must not contain control characters'],
  [{ ip: '10.0.0.256' }, 'ip: must be an IP address or an IPv6 prefix'],
  [{ at: '2026-02-30T08:00:00Z' }, 'at: must be an ISO 8601 time, such as 2026-01-31T08:00:00Z'],
])('a command with %j', (changes, message) => {
  expect(() => parseInput(commandSchema, { ...attach, ...changes })).toThrow(saying(message));
});

test.each(['2026-01-31T08:00', '2026-01-31T08:00:00.000000Z', '2026-01-31T03:00:00-05:00'])('the time %s', (at) => {
  expect(timeOf(parseInput(commandSchema, { ...attach, at }))).toBe(Date.UTC(2026, 0, 31, 8));
});

test.each([
  [secondLevel({ exitPct: 91 }), "levels[1].exitPct: must not be above the level's enter load, 90%"],
  [secondLevel({ level: 1 }), 'levels[1].level: must be above the level before it, 1'],
  [secondLevel({ enterPct: 79, exitPct: 78 }), "levels[1].enterPct: must not be below level 1's 80%"],
  [secondLevel({ exitPct: 70 }), "levels[1].exitPct: must not be below level 1's 75%"],
  [secondLevel({ resourceTypes: [] }), 'levels[1].resourceTypes: must name GBR, NON_GBR or both'],
  [{ qci: [QCIS[0], QCIS[0]] }, 'qci[1].qci: repeats QCI 1'],
  [{ qci: [{ ...QCIS[0], priority: 0 }] }, 'qci[0].priority: must be above 0'],
  [{ maxBearersPerUe: 12 }, 'maxBearersPerUe: must be at most 11'],
])('bad policy %#', (changes, message) => {
  expect(() => parseInput(policySchema, { qci: QCIS, levels: LEVELS, ...changes })).toThrow(saying(message));
});

test.each([
  [{ id: 'c1' }, '[1].id: repeats cell "c1"'],
  [{ id: 'c2 ' }, '[1].id: must not start or end with a space'],
  [{ gbrUlKbps: 10_001 }, '[1].gbrUlKbps: must not be above the uplink capacity'],
  [{ dlKbps: 0, gbrDlKbps: 0 }, '[1].dlKbps: must be at least 1'],
])('a second cell with %j', (changes, message) => {
  expect(() => parseInput(cellListSchema, [CELL, { ...CELL, id: 'c2', ...changes }])).toThrow(saying(message));
});

test('what a policy leaves out has its default', () => {
  expect(policySchema.parse({ qci: [QCIS[3]], levels: [LEVELS[0]] })).toMatchObject({
    ...{ qci: [{ rlcMode: 'AM' }], levels: [{ barNew: true }] },
    ...{ preemption: true, prioritySharing: true, raiseDefaultBearer: true },
    ...{ maxBearersPerUe: 8, maxUmBearersPerUe: 3, maxDropsPerReport: 50 },
  });
});
