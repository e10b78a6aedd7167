import { beforeAll, describe, expect, test } from 'vitest';
import {
  activatePolicy,
  apply,
  bearersOf,
  cellListSchema,
  cellSchema,
  commandSchema,
  createNetwork,
  LTE_POLICY,
  peakOf,
  putCell,
  removeCell,
  Rulebook,
  SHIPPED_POLICIES,
  slotsUsed,
  type Command,
  type Decision,
  type Policy,
} from '@/server/engine';
import { runHeadless } from '@/server/simulator/headless';
import { MINUTE, SECOND } from '@/server/simulator/model/agenda';
import { Simulation } from '@/server/simulator/simulation';
import { TOWN_CELLS } from '@/server/simulator/town/cells';
import { townWorkload } from '@/server/simulator/town/workload';

const STADIUM = TOWN_CELLS.filter(({ area }) => area === 'Stadium');
/** For the long runs, whose cost is that of their traffic. Two, so that people hand over. */
const SMALL_PAIR = TOWN_CELLS.filter(({ area, dlKbps }) => area === 'Hillside' && dlKbps === 75_000);

function openTown({ seed = 1, cells = STADIUM, changes = {} as Partial<Policy> } = {}) {
  const policies = [...SHIPPED_POLICIES].map(([name, policy]) => [name, { ...policy, ...changes }] as const);
  const network = createNetwork(policies, cells);
  const options = { seed, workload: townWorkload(seed), responders: 6 };
  const town = {
    network,
    options,
    simulation: new Simulation(network, options),
    commands: [] as Command[],
    decisions: [] as Decision[],
    run(forMs: number) {
      runHeadless(town.simulation, network, {
        forMs,
        onResult: (command, { decisions }) => {
          town.commands.push(command);
          town.decisions.push(...decisions);
        },
      });
    },
  };
  town.run(3 * MINUTE);
  return town;
}

const flowsOf = (ue: Parameters<typeof bearersOf>[0]) => bearersOf(ue).flatMap(({ flows }) => flows);

describe('half an hour in the town', () => {
  let town: ReturnType<typeof openTown>;
  const minutes: {
    congested: number;
    calm: number;
    uplink: boolean;
    stuck: number;
    recovering: number;
    levels: number[];
  }[] = [];
  beforeAll(() => {
    town = openTown({ cells: [...TOWN_CELLS] });
    town.decisions = [];
    for (let minute = 0; minute < 30; minute++) {
      town.run(MINUTE);
      const cells = [...town.network.cells.values()].map(({ congestion: { level, load, unrelieved }, usage }) => ({
        level,
        unrelieved,
        throttled: usage.throttled,
        ...peakOf(load!),
      }));
      minutes.push({
        congested: cells.filter(({ level }) => level > 0).length,
        calm: cells.filter(({ pct }) => pct >= 15 && pct <= 65).length,
        stuck: cells.filter(({ unrelieved }) => unrelieved).length,
        recovering: cells.filter(({ level, throttled }) => level === 0 && throttled > 0).length,
        levels: cells.map(({ level }) => level),
        uplink: cells.some(({ level, direction }) => level > 0 && direction === 'UL'),
      });
    }
  });

  test('has valid cells and commands, test IMSIs, and ids that give none away', () => {
    expect(cellListSchema.parse(TOWN_CELLS)).toHaveLength(61);
    expect(town.commands.filter((command) => !commandSchema.safeParse(command).success)).toEqual([]);
    expect(town.network.ues.size).toBeGreaterThan(4_500);
    expect(town.network.ues.size).toBeLessThan(5_500);
    for (const ue of town.network.ues.values()) {
      expect(ue.imsi).toMatch(/^00101\d{10}$/);
      expect([...ue.sessions, ...flowsOf(ue)].map(({ id }) => id).join()).not.toContain(ue.imsi.slice(5));
    }
  });

  test('is mostly calm, with a few hot spots', () => {
    for (const { congested, calm } of minutes) {
      expect(congested).toBeGreaterThanOrEqual(1);
      expect(congested).toBeLessThanOrEqual(6);
      expect(calm).toBeGreaterThan(48);
    }
    expect(minutes.some(({ uplink }) => uplink)).toBe(true);
  });

  test('has a spread of levels, cells that throttling relieves, and about two that are stuck', () => {
    const mean = (key: 'stuck' | 'recovering') =>
      minutes.reduce((sum, minute) => sum + minute[key], 0) / minutes.length;
    expect(minutes.flatMap(({ levels }) => levels)).toEqual(expect.arrayContaining([1, 2, 3]));
    expect(mean('recovering')).toBeGreaterThan(1);
    expect(mean('stuck')).toBeGreaterThan(1);
    expect(mean('stuck')).toBeLessThan(2.5);
  });

  test('loses some tens of services a minute, for every cause, and nothing critical', () => {
    const losses = town.decisions.filter(({ kind }) => kind === 'DROP' || kind === 'REFUSAL');
    expect(losses.length / 30).toBeGreaterThan(20);
    expect(losses.length / 30).toBeLessThan(100);
    const causes = new Set(losses.map(({ facts }) => facts.cause));
    expect([...causes].sort()).toEqual(['ADMISSION', 'BARRED', 'CONGESTION', 'HANDOVER', 'NO_CAPACITY']);
    expect(losses.filter(({ subject }) => subject.critical)).toEqual([]);
    expect(losses.filter(({ subject }) => subject.wholeSession).length).toBeLessThan(losses.length / 20);
  });

  test('tries again after a drop, but not at once', () => {
    const firstLoss = new Map<string, number>();
    const waits = town.decisions.flatMap(({ kind, at, subject: { flows } }) => {
      const before = firstLoss.get(flows[0]);
      if (kind === 'DROP' && before === undefined) firstLoss.set(flows[0], at);
      return kind === 'REFUSAL' && before !== undefined ? [at - before] : [];
    });
    expect(waits.length).toBeGreaterThan(20);
    expect(Math.min(...waits)).toBeGreaterThanOrEqual(10 * SECOND);
  });

  test('gives each shipped level something that the one below spares', () => {
    const { rulebook, ues } = town.network.cells.get('Centre-1')!;
    const lowestLevels = [...ues]
      .flatMap(bearersOf)
      .filter(({ dlKbps }) => dlKbps > 0)
      .map((bearer) => LTE_POLICY.levels.find((row) => rulebook.matches(bearer, { apn: 'internet' }, row))?.level);
    expect(new Set(lowestLevels)).toEqual(new Set([1, 2, 3, 4, undefined]));
  });
});

test('the seed alone settles the commands', () => {
  const { commands } = openTown();
  expect(openTown().commands).toEqual(commands);
  expect(openTown({ seed: 2 }).commands).not.toEqual(commands);
});

test('two policies are offered the same demand', () => {
  const [shed, unmanaged] = [{}, { levels: [] }].map((changes) => {
    const town = openTown({ changes });
    town.simulation.surge('Stadium-2');
    town.run(6 * MINUTE);
    const requests = new Map(
      town.commands.flatMap((command) => (command.op === 'request' ? [[command.flow, command]] : [])),
    );
    const wishes = [...requests.values()].map(({ flow, session, service, dlKbps }) => [flow, session, service, dlKbps]);
    return { wishes, drops: town.decisions.filter(({ facts }) => facts.cause === 'CONGESTION').length };
  });
  expect(shed.drops).toBeGreaterThan(10);
  expect(unmanaged.drops).toBe(0);
  expect(shed.wishes).toEqual(unmanaged.wishes);
});

test('a surge stays hot for two minutes, then fades', () => {
  const { simulation, network, run } = openTown({ cells: TOWN_CELLS.filter(({ area }) => area === 'Hillside') });
  const cell = network.cells.get('Hillside-1')!;
  simulation.surge('Hillside-1');
  simulation.sendCrowd('Hillside-1', cell.config.dlKbps - cell.usage.dlKbps);
  for (let step = 0; step < 12; step++) {
    run(10 * SECOND);
    expect(cell.congestion.level).toBeGreaterThan(0);
  }
  run(4 * MINUTE);
  expect(cell.congestion.level).toBe(0);
  expect(simulation.surgingCells).toEqual([]);
});

test.each([
  [true, { outcome: 'ok' }],
  [false, { outcome: 'refused', reason: 'UE_UM_BEARER_LIMIT' }],
])("with priority sharing %s, a responder's emergency call gives %j", (prioritySharing, expected) => {
  const { simulation, network } = openTown({ changes: { prioritySharing, selfPreemption: false } });
  const ue = network.ues.get(simulation.responders[0])!;
  expect(slotsUsed(ue.sessions, ue.cell.rulebook).umBearers).toBe(3);
  simulation.startEmergencyCall(ue.imsi, ue.cell.config.id);
  expect(simulation.advance(0).map((command) => apply(network, command))).toMatchObject([expected]);
});

test('an emergency call ends by itself, and its sos session with it', () => {
  const { simulation, network, run } = openTown();
  const ue = [...network.ues.values()].find(({ sessions }) => sessions.some(({ apn }) => apn === 'ims'))!;
  const flow = simulation.startEmergencyCall(ue.imsi, ue.cell.config.id);
  run(2 * MINUTE);
  const sos = ue.sessions.find(({ apn }) => apn === 'sos')!;
  expect(flowsOf({ sessions: [sos] })).toMatchObject([{ id: flow, service: 'Emergency call' }]);
  run(2 * MINUTE);
  expect(network.ueBySession.has(sos.id)).toBe(false);
});

test("it lives with an operator's changes", () => {
  const { simulation, network, run, decisions } = openTown();
  removeCell(network, network.cells.get('Stadium-1')!);
  putCell(network, { ...STADIUM[1], id: 'Annex' });
  const levels = [{ ...LTE_POLICY.levels[1], enterPct: 5, exitPct: 5 }];
  activatePolicy(network, new Rulebook({ name: 'default', version: 2 }, { ...LTE_POLICY, levels }));
  for (const ue of simulation.responders.flatMap((imsi) => network.ues.get(imsi) ?? [])) {
    for (const { id } of flowsOf(ue)) apply(network, { op: 'release', flow: id });
  }
  simulation.reconcile(network);
  run(3 * MINUTE);

  expect(network.cells.get('Annex')!.ues.size).toBeGreaterThan(20);
  expect(decisions.some(({ policy, facts }) => policy.version === 2 && facts.cause === 'CONGESTION')).toBe(true);
  const responders = simulation.responders.map((imsi) => network.ues.get(imsi)!);
  expect(responders.map((ue) => slotsUsed(ue.sessions, ue.cell.rulebook).umBearers)).toEqual([3, 3, 3, 3, 3, 3]);
});

test('a cell of unknown capacity is left alone, until it is given one', () => {
  const town = openTown();
  const { network } = town;
  const [known] = STADIUM;
  const cell = network.cells.get(known.id)!;
  putCell(network, cellSchema.parse({ id: known.id, mode: 'observe' }));
  expect(() => new Simulation(network, town.options)).not.toThrow();
  town.simulation.reconcile(network);
  town.commands = [];
  town.run(MINUTE);
  expect(cell.ues.size).toBe(0);
  expect(town.commands.filter((command) => 'cell' in command && command.cell === known.id)).toEqual([]);
  expect(() => town.simulation.surge(known.id)).toThrow('has no capacity');

  putCell(network, known);
  town.simulation.reconcile(network);
  town.run(MINUTE);
  expect(cell.ues.size).toBeGreaterThan(20);
});

test('a successor adopts what is live, and in time ends all of it but the responders', () => {
  const town = openTown({ cells: SMALL_PAIR });
  const { network } = town;
  const responders = town.simulation.responders.sort();
  const inherited = [...network.ues.values()].filter(({ imsi }) => !responders.includes(imsi));
  const [sessions, flows] = [inherited.flatMap((ue) => ue.sessions), inherited.flatMap(flowsOf)];

  town.simulation = new Simulation(network, { ...town.options, startAt: town.simulation.now });
  expect(town.simulation.advance(0)).toEqual([]);
  expect(town.simulation.responders.sort()).toEqual(responders);
  const left = () => [
    ...flows.filter(({ id }) => network.ueByFlow.has(id)),
    ...sessions.filter(({ id }) => network.ueBySession.has(id)),
  ];
  for (let hour = 0; hour < 16 && left().length > 0; hour++) {
    runHeadless(town.simulation, network, { forMs: 60 * MINUTE, tickMs: 5 * SECOND });
  }
  expect(left()).toEqual([]);
});

test('a day leaves it no larger than it was after a few hours', () => {
  const { simulation, network } = openTown({ cells: SMALL_PAIR });
  const sizes = Array.from({ length: 24 }, () => {
    // So that every hour has drops and retries to forget.
    simulation.surge(SMALL_PAIR[0].id);
    runHeadless(simulation, network, { forMs: 60 * MINUTE, tickMs: 5 * SECOND });
    return simulation.size + network.ueBySession.size + network.ueByFlow.size;
  });
  expect(Math.min(...sizes.slice(-6))).toBeLessThan(Math.max(...sizes.slice(1, 7)));
});
