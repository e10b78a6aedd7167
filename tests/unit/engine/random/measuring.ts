// Triggers, unknown capacities and times of measurement, laid over the other setups and moves.
import fc from 'fast-check';
import { cellSchema, policySchema, type Cell, type Policy } from '@/server/engine';
import { actingEdit, type CommandMove, type Edit } from './moves';
import { CELL_IDS, mostly, POLICY_NAMES, seldom, trueButOneIn, type Setup } from './setups';

const SILENT_AFTER_MS = 10_000;
const THROTTLING = { throttleKbps: 10, resourceTypes: ['NON_GBR'], arpThreshold: 2 };
const METRICS = ['cpuPct', 'users', 'delayMs'] as const;

const threshold = fc.record({
  metric: fc.constantFrom(...METRICS),
  enter: fc.constantFrom(60, 90),
  exit: fc.constantFrom(undefined, 50, 60),
});
const triggers = fc.record({
  match: fc.constantFrom('ANY', 'ALL'),
  thresholds: fc.uniqueArray(threshold, { selector: ({ metric }) => metric, minLength: 1, maxLength: 2 }),
});
const triggerRow = fc.record({
  triggers: mostly(triggers, fc.constant(undefined), 3),
  barNew: mostly(fc.constant(false), fc.constant(true), 4),
});
const policyTriggers = fc.record({
  // Where the first level throttles, the load can still shed when a higher one may not drop.
  byLevel: fc.tuple(
    mostly(
      triggerRow.map((row) => ({ ...row, ...THROTTLING })),
      triggerRow,
      4,
    ),
    triggerRow,
    triggerRow,
    triggerRow,
  ),
  maxBlindDropsPerReport: fc.constantFrom(undefined, undefined, 0, 1, 5),
  maxDropsPerReport: fc.constantFrom(0, 1, 50, 50),
});
type PolicyTriggers = typeof policyTriggers extends fc.Arbitrary<infer Fields> ? Fields : never;

const triggering = (plain: Policy, { byLevel, ...limits }: PolicyTriggers) =>
  policySchema.parse({
    ...plain,
    ...limits,
    levels: plain.levels.map((row, index) => ({ ...row, ...byLevel[index] })),
  });

const sized = (cell: Cell, known: boolean) =>
  known ? cell : cellSchema.parse({ id: cell.id, policy: cell.policy, mode: 'observe' });

export const withMeasurements = (plain: fc.Arbitrary<Setup>): fc.Arbitrary<Setup> =>
  fc
    .tuple(plain, fc.tuple(...POLICY_NAMES.map(() => policyTriggers)), fc.tuple(...CELL_IDS.map(() => trueButOneIn(6))))
    .map(([{ controls, policies, cells }, added, known]) => ({
      controls: { ...controls, maxDropsPerMinute: controls.maxDropsPerMinute && 1 },
      silentAfterMs: SILENT_AFTER_MS,
      policies: Object.fromEntries(POLICY_NAMES.map((name, index) => [name, triggering(policies[name], added[index])])),
      cells: cells.map((cell, index) => sized(cell, known[index])),
    }));

export const measuringEdit = fc.tuple(actingEdit, policyTriggers, trueButOneIn(3)).map(([edit, added, known]): Edit => {
  if ('policy' in edit) return { ...edit, policy: triggering(edit.policy, added) };
  return 'putCell' in edit ? { putCell: sized(edit.putCell, known) } : edit;
});

const value = fc.constantFrom(0, 49.9, 50, 60, 89, 90, 100);
const everyMetric = { cpuPct: value, users: value, delayMs: value };
const metrics = mostly(fc.record(everyMetric), fc.record(everyMetric, { requiredKeys: [] }), 3);
const measurement = fc.record({
  metrics: mostly(metrics, fc.constant(undefined), 5),
  age: mostly(
    fc.constantFrom(undefined, 0, 0, 0, 1, 500, 1_000, 2_500, 6_000, 9_000, SILENT_AFTER_MS),
    fc.constantFrom('repeat' as const, 'repeat' as const, SILENT_AFTER_MS + 1, -2_500, -60_000, -60_001),
    6,
  ),
  /** Time enough for a hold to run out. */
  pause: seldom(fc.constantFrom(2_000, 5_000), 2),
});

export const measured = (moves: fc.Arbitrary<CommandMove>) =>
  fc.tuple(moves, measurement).map(([move, { pause, ...fields }]): CommandMove => ({
    ...move,
    ...fields,
    // Within the first level, so that metrics often call for a higher one than the load does.
    loads: move.pick % 4 === 2 ? { dlPct: 68, ulPct: 10 } : move.loads,
    afterMs: move.op === 'tick' ? (pause ?? move.afterMs) : move.op === 'report' ? move.afterMs : 0,
  }));
