import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  actingEdit,
  browsing,
  emergencyMove,
  commandFor,
  commandMove,
  crowdingMove,
  edit,
  mixed,
} from './random/moves';
import { measured, measuringEdit, withMeasurements } from './random/measuring';
import type { CommandMove, Edit } from './random/moves';
import { crowdedSetup, mostly, setup, steppedSetup, tightSetup, withActions } from './random/setups';
import { Trial } from './random/trial';

const SEED = Number(process.env.ENGINE_SEED ?? 23_203);
const RUNS = Number(process.env.ENGINE_RUNS ?? 24);
const OFTEN_ENOUGH = 5;

const COMMAND_PATHS = [
  ...['UNKNOWN_CELL', 'UNKNOWN_SESSION', 'UNKNOWN_FLOW', 'UNKNOWN_UE', 'DUPLICATE_ID', 'UNKNOWN_QCI', 'INVALID_QOS'],
  ...['WRONG_CELL', 'BARRED', 'UE_BEARER_LIMIT', 'UE_UM_BEARER_LIMIT', 'NO_CAPACITY'],
  ...['CONGESTION', 'ADMISSION', 'HANDOVER', 'DROP_LIMIT', 'NO_CANDIDATES'],
  ...['PREEMPTION_OFF', 'CANNOT_PREEMPT', 'TOO_LITTLE_TO_PREEMPT', 'PREEMPTED_OTHERS', 'SHARED_PRIORITY', 'CRITICAL'],
  ...['NO_CAPACITY', 'QCI_UNSUPPORTED', 'SESSION_ENDED', 'UE_BEARER_LIMIT', 'UE_UM_BEARER_LIMIT'].map(
    (obstacle) => `HANDOVER for ${obstacle}`,
  ),
  ...['default', 'dedicated', 'sharing'].map((kind) => `joins a ${kind} bearer`),
  ...['default', 'dedicated', 'new'].map((kind) => `re-bound to a ${kind} bearer`),
  ...['modified in place', 'handover ends a session'],
];
const CROWDING_PATHS = [
  ...['several victims', 'spared', 'pre-empts in its own session', 'handover pre-empts'],
  ...['shed at a lower level', 'shed a sharing bearer'],
];
const EDIT_PATHS = [
  ...['policy edited', 'policy refused', 'cell added', 'cell edited', 'cell removed', 'reassignment refused'],
  ...['left over budget', 'default bearer re-levelled'],
];
const ADMITTING_PATHS = [
  ...['UE_BEARER_LIMIT', 'UE_UM_BEARER_LIMIT', 'NO_CAPACITY'].map((reason) => `own flows end for ${reason}`),
  ...['own flow spared', 'own flows would not be enough', 'own flow ends on a bearer that stays'],
  ...['own flows and other bearers go', 'a whole session pre-empted by hand'],
  ...['BARRED', 'UE_BEARER_LIMIT', 'UE_UM_BEARER_LIMIT', 'NO_CAPACITY'].map((reason) => `WOULD_REFUSE for ${reason}`),
  ...['ADMISSION', 'HANDOVER', 'its own UE'].map((cause) => `WOULD_DROP for ${cause}`),
  ...['MANUAL', 'UNKNOWN_BEARER', 'PROTECTED', 'OBSERVING'],
];
const CONGESTION_PATHS = [
  ...['THROTTLED', 'throttled a throttled bearer', 'dropped a throttled bearer', 'a throttling level drops GBR'],
  ...['its demand fits', 'no level matches'].map((why) => `cap ends as ${why}`),
  ...['a whole step', 'part of a step'].map((much) => `restored by ${much}`),
  ...[
    'a hold is broken off',
    'held by its exit hold',
    'a report completes a start',
    'shedding has forestalled a start',
  ],
  ...['a tick starts a level', 'a tick ends a level', 'a tick restores', 'an undue tick', 'BRAKE', 'the brake holds'],
  ...['WOULD_DROP for CONGESTION', 'WOULD_THROTTLE for THROTTLED', 'said all that its twin did', 'not said twice'],
  ...['said again in a new episode', 'a would-be drop follows a would-be throttle'],
];
const CONTROL_PATHS = [
  'policy edited',
  'cell edited',
  'controls set',
  'brake released',
  'cap ends as the cell observes',
];
const TRIGGER_PATHS = [
  ...['ANY', 'ALL'].map((match) => `called for by ${match} of its metrics`),
  ...['a metric stays between its exit and enter', 'BARRED by a metric', 'dropped blind', 'throttled blind'],
  ...['the blind limit is reached', 'an unknown budget is enough', 'would shed with an unknown capacity'],
  ...['NO_CANDIDATES', 'DROP_LIMIT', 'BRAKE'].map((why) => `load sheds past a blind ${why}`),
];
const FRESHNESS_PATHS = [
  ...['IN_THE_FUTURE', 'TOO_OLD', 'NOT_NEWER', 'a tick sheds nothing for a stale measurement'],
  ...['a report', 'a tick'].map((command) => `${command} sheds nothing for a spent measurement`),
  ...['silence ends a level', 'silence breaks off a hold', 'silence lifts a throttle'],
];

/** Plays random histories through a Trial, and returns those of `paths` that they hardly took. */
function neglected(paths: string[], setups: typeof setup, move: fc.Arbitrary<CommandMove | Edit>, runs = RUNS) {
  const counts = new Map<string, number>();
  const histories = fc.array(move, { maxLength: 400, size: 'max' });
  const property = fc.property(setups, histories, (start, moves) => {
    const trial = new Trial(start);
    moves.forEach((next, index) => {
      const taken = 'op' in next ? trial.command(commandFor(next, trial.world, `id${index}`)) : trial.edit(next);
      for (const path of taken) counts.set(path, (counts.get(path) ?? 0) + 1);
    });
  });
  // Shrinking is slow, so it waits to be asked for by naming a seed.
  fc.assert(property, { seed: SEED, unbiased: true, numRuns: runs, endOnFailure: !process.env.ENGINE_SEED });
  return paths.filter((path) => (counts.get(path) ?? 0) < OFTEN_ENOUGH);
}

test('the engine agrees with the naive one and keeps its invariants', () => {
  expect(neglected(COMMAND_PATHS, setup, commandMove)).toEqual([]);
});

test('it still does in crowded cells', () => {
  expect(neglected(CROWDING_PATHS, crowdedSetup, crowdingMove)).toEqual([]);
});

test('it still does while policies and cells change under live bearers', () => {
  expect(neglected(EDIT_PATHS, setup, mostly(commandMove, edit, 12))).toEqual([]);
});

test('it still does with self pre-emption, observing cells and pre-emption by hand', () => {
  const move = mixed(emergencyMove, { attach: 3, request: 22, release: 4, modify: 3, report: 2, preempt: 2 });
  expect(neglected(ADMITTING_PATHS, withActions(tightSetup), move, 2 * RUNS)).toEqual([]);
});

const congestedMove = mixed(commandMove, { report: 12, tick: 9, request: 12, modify: 5, handover: 1 }).map(browsing);

test('it still does as time passes in cells that throttle, hold, observe and brake', () => {
  expect(neglected(CONGESTION_PATHS, withActions(steppedSetup), congestedMove)).toEqual([]);
});

test('it still does while those policies, modes and controls change', () => {
  expect(neglected(CONTROL_PATHS, withActions(steppedSetup), mostly(congestedMove, actingEdit, 15))).toEqual([]);
});

test('it still does with triggers, unknown capacities, times of measurement and silence', () => {
  const move = mostly(measured(congestedMove), measuringEdit, 40);
  const paths = [...TRIGGER_PATHS, ...FRESHNESS_PATHS];
  expect(neglected(paths, withMeasurements(withActions(steppedSetup)), move, Math.ceil(2.5 * RUNS))).toEqual([]);
});
