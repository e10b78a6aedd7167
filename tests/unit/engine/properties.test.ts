import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dropCauseSchema, refusalReasonSchema, unrelievedSchema } from '@/server/engine';
import { commandFor, commandMove, crowdingMove, edit, type CommandMove, type Edit } from './random/moves';
import { crowdedSetup, mostly, setup } from './random/setups';
import { Trial } from './random/trial';

const SEED = Number(process.env.ENGINE_SEED ?? 23_203);
const RUNS = Number(process.env.ENGINE_RUNS ?? 120);
const OFTEN_ENOUGH = 5;

const COMMAND_PATHS = [
  ...refusalReasonSchema.options,
  ...dropCauseSchema.options,
  ...unrelievedSchema.options,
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

/** Plays random histories through a Trial, and returns those of `paths` that they hardly took. */
function neglected(paths: string[], setups: typeof setup, move: fc.Arbitrary<CommandMove | Edit>) {
  const counts = new Map<string, number>();
  const histories = fc.array(move, { maxLength: 400, size: 'max' });
  const property = fc.property(setups, histories, ({ policies, cells }, moves) => {
    const trial = new Trial(policies, cells);
    moves.forEach((next, index) => {
      const taken = 'op' in next ? trial.command(commandFor(next, trial.world, `id${index}`)) : trial.edit(next);
      for (const path of taken) counts.set(path, (counts.get(path) ?? 0) + 1);
    });
  });
  // Shrinking is slow, so it waits to be asked for by naming a seed.
  fc.assert(property, { seed: SEED, unbiased: true, numRuns: RUNS, endOnFailure: !process.env.ENGINE_SEED });
  return paths.filter((path) => (counts.get(path) ?? 0) < OFTEN_ENOUGH);
}

test('the engine agrees with the naive one and keeps its invariants', () => {
  expect(neglected(COMMAND_PATHS, setup, commandMove)).toEqual([]);
});

test('it still does in crowded cells', () => {
  expect(neglected(CROWDING_PATHS, crowdedSetup, crowdingMove)).toEqual([]);
});

test('it still does while policies and cells change under live bearers', () => {
  expect(neglected(EDIT_PATHS, setup, mostly(commandMove, edit, 20))).toEqual([]);
});
