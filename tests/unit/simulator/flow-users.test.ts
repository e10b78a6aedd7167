import { beforeAll, expect, test } from 'vitest';
import { accessOf, createNetwork, SHIPPED_POLICIES } from '@/server/engine';
import { anyCommandSchema, applyCommand, UserPlane, type AnyCommand, type PlaneResult } from '@/server/flows';
import { FlowUsers } from '@/server/simulator/flow-users/flow-users';
import { rehearseHistory } from '@/server/simulator/live/history';
import { townProgramme } from '@/server/simulator/live/programme';
import { MINUTE, SECOND } from '@/server/simulator/model/agenda';
import { Simulation } from '@/server/simulator/simulation';
import { TOWN_CELLS } from '@/server/simulator/town/cells';
import { repeatableCrypto } from '@/server/crypto/flow-tokens';

const programme = townProgramme(1, 2);
const newPlane = () => new UserPlane(createNetwork(SHIPPED_POLICIES, TOWN_CELLS), repeatableCrypto());
const distinct = (items: unknown[]) => new Set(items.filter((item) => item !== undefined));

function play(users: FlowUsers, plane: UserPlane, forMs: number) {
  const results = [];
  for (const end = plane.network.now + forMs; plane.network.now < end;) {
    applyCommand(plane, { op: 'tick' }, plane.network.now + SECOND);
    for (const command of users.advance(SECOND)) {
      results.push(applyCommand(plane, command));
      users.learn(command, results.at(-1)!);
    }
  }
  return results;
}

const opening = newPlane();
let history: AnyCommand[];
let results: PlaneResult[];
beforeAll(() => {
  history = rehearseHistory(programme, [...SHIPPED_POLICIES], Date.UTC(2026, 0, 1)).commands;
  results = history.map((command) => applyCommand(opening, command));
});

test('the demo opens with every way, every fallback, good and bad tokens, and merged filters', () => {
  const { byWay, byFallback, tokens } = opening.core.totals;
  expect(Object.keys(byWay).sort()).toEqual(['APPLICATION', 'DETECTION', 'MARKER', 'PRE_AUTHORISED', 'SESSION', 'UE']);
  expect(Object.keys(byFallback).sort()).toEqual(['BEST_EFFORT', 'NEIGHBOUR', 'OTHER_ACCESS']);
  expect(Object.keys(tokens).sort()).toEqual(['EXPIRED', 'FORGED', 'VALID']);
  expect(distinct(results.map(({ flow }) => flow?.path.at(-1)?.access))).toContain('wifi');
  expect(distinct(results.flatMap(({ flow }) => flow?.parts.accessNode))).toContain('OWN_BEARER');
  expect(distinct(results.map(({ learning }) => learning?.[0].kind))).toContain('merged');
  expect(opening.of('meter-1').recent[0]).toMatchObject({ header: undefined, verdict: { token: 'VALID' } });
});

test('its commands are ordinary ones, and move UEs between 5G and LTE', () => {
  const ues = new Set([...opening.sessions.keys()].map((id) => opening.network.ueBySession.get(id)!.imsi));
  const own = history.filter((command) => command.op === 'packet' || ('ue' in command && ues.has(command.ue)));
  expect(own.filter((command) => !anyCommandSchema.safeParse(command).success)).toEqual([]);
  const targets = own.map((command) =>
    command.op === 'handover' ? accessOf(opening.network.cells.get(command.cell)!.config) : undefined,
  );
  expect(distinct(targets)).toEqual(new Set(['5g', 'lte']));
});

test("the town's own model leaves their sessions alone after a restart", () => {
  const names = [...opening.sessions.keys()].flatMap((id) => [id, opening.network.ueBySession.get(id)!.imsi]);
  const commands = new Simulation(opening.network, programme).advance(2 * MINUTE);
  expect(commands.length).toBeGreaterThan(1_000);
  expect(commands.filter((command) => Object.values(command).some((value) => names.includes(value)))).toEqual([]);
});

test('a successor carries on, brings back ended sessions, and does not grow', () => {
  const plane = newPlane();
  play(new FlowUsers(1, plane), plane, MINUTE);
  const sessions = [...plane.sessions.keys()].sort();
  const users = new FlowUsers(1, plane);
  for (const session of ['meter-1', 'worker-1', 'gamer-1']) applyCommand(plane, { op: 'detach', session });
  const later = play(users, plane, 10 * MINUTE);
  expect([...plane.sessions.keys()].sort()).toEqual(sessions);
  expect(later.slice(-200).filter(({ reason }) => reason)).toEqual([]);
  // One appointment, one round and one flow each, at most.
  expect(users.size).toBeLessThanOrEqual(2 * plane.network.ues.size);
  expect(Math.max(...[...plane.sessions.values()].map(({ flows }) => flows.length))).toBe(1);
});
