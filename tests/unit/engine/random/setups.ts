// Every pool of values is small, so that ties, exact fits and loads right on a threshold are common.
import fc from 'fast-check';
import { cellSchema, DEFAULT_CONTROLS, policySchema, type Cell, type Controls, type Policy } from '@/server/engine';

export const POLICY_NAMES = ['default', 'north', 'south'];
export const CELL_IDS = ['c1', 'c2', 'c3'];
export const NON_GBR_QCIS = [9, 8, 5];
export const GBR_QCIS = [1, 2, 65];
export const LOADS_PCT = [20, 40, 50, 60, 70.1, 75, 80.3, 85.3, 90, 100];
const SERVICES = ['Web', 'Voice', 'Video'];

/** `usual`, but for one time in `odds`. */
export const mostly = <Usual, Rare>(usual: fc.Arbitrary<Usual>, rare: fc.Arbitrary<Rare>, odds: number) =>
  fc.oneof({ arbitrary: usual, weight: odds - 1 }, { arbitrary: rare, weight: 1 });
export const seldom = <Rare>(rare: fc.Arbitrary<Rare>, odds: number) => mostly(fc.constant(undefined), rare, odds);
export const trueButOneIn = (odds: number) => mostly(fc.constant(true), fc.constant(false), odds);

function qciRow(qci: number) {
  const gbr = fc.constantFrom('GBR', 'DELAY_CRITICAL_GBR');
  const nonGbr = fc.constant('NON_GBR');
  const isUsuallyGbr = GBR_QCIS.includes(qci);
  const row = fc.record({
    qci: fc.constant(qci),
    resourceType: isUsuallyGbr ? mostly(gbr, nonGbr, 20) : mostly(nonGbr, gbr, 20),
    priority: fc.constantFrom(0.7, 2, 6, 9),
    rlcMode: mostly(fc.constant('AM'), fc.constant('UM'), isUsuallyGbr ? 2 : 6),
    service: fc.constantFrom(...SERVICES),
  });
  return qci === 9 ? row : mostly(row, fc.constant(undefined), 15);
}

const levelRow = fc.record({
  level: fc.integer({ min: 1, max: 31 }),
  loads: fc.tuple(fc.constantFrom(...LOADS_PCT), fc.constantFrom(...LOADS_PCT)),
  arpThreshold: fc.constantFrom(1, 2, 5, 9, 12),
  resourceTypes: fc.constantFrom(['NON_GBR'], ['GBR'], ['GBR', 'NON_GBR'], ['NON_GBR', 'GBR']),
  qciPriorityThreshold: seldom(fc.constantFrom(0.7, 2, 6), 2),
  services: seldom(fc.subarray(SERVICES), 5),
  barNew: fc.boolean(),
});

const ascending = (values: number[]) => values.toSorted((a, b) => a - b);

const levels = fc.uniqueArray(levelRow, { selector: (row) => row.level, maxLength: 4 }).map((rows) => {
  const enters = ascending(rows.map(({ loads }) => Math.max(...loads)));
  const exits = ascending(rows.map(({ loads }) => Math.min(...loads)));
  return rows
    .toSorted((a, b) => a.level - b.level)
    .map(({ level, arpThreshold, resourceTypes, qciPriorityThreshold, services, barNew }, index) => ({
      ...{ level, enterPct: enters[index], exitPct: exits[index], barNew },
      ...{ arpThreshold, resourceTypes, qciPriorityThreshold, services },
    }));
});

export const policy = fc
  .record({
    qci: fc.tuple(...[...NON_GBR_QCIS, ...GBR_QCIS].map(qciRow)).map((rows) => rows.filter(Boolean)),
    levels,
    preemption: trueButOneIn(8),
    prioritySharing: trueButOneIn(6),
    raiseDefaultBearer: trueButOneIn(3),
    maxBearersPerUe: fc.constantFrom(1, 3, 5, 8, 8, 11, 11, 11),
    maxUmBearersPerUe: fc.constantFrom(0, 1, 3, 3, 11),
    maxDropsPerReport: fc.constantFrom(0, 1, 3, 50, 50),
  })
  .map((input) => policySchema.parse(input));

export const cell = (id: string) =>
  fc
    .record({
      id: fc.constant(id),
      dlKbps: fc.constantFrom(1_000, 2_000, 3_000),
      ulKbps: fc.constantFrom(1_000, 2_000, 3_000),
      gbrDlKbps: fc.constantFrom(0, 300, 500, 500, 1_000, 1_000),
      gbrUlKbps: fc.constantFrom(300, 500, 1_000),
      policy: fc.constantFrom(...POLICY_NAMES),
    })
    .map((input) => cellSchema.parse(input));

export interface Setup {
  controls: Controls;
  policies: Record<string, Policy>;
  cells: Cell[];
  silentAfterMs?: number;
}

/** Nothing but the rules that the engine began with: every later field is absent. */
export const setup: fc.Arbitrary<Setup> = fc.record({
  controls: fc.constant<Controls>(DEFAULT_CONTROLS),
  policies: fc.record(Object.fromEntries(POLICY_NAMES.map((name) => [name, policy]))),
  cells: fc.tuple(...CELL_IDS.map(cell)),
});

/** Nothing keeps bearers out but the GBR budget, so cells fill up and pre-emption has many to choose from. */
export const crowdedSetup = setup.map(({ controls, policies, cells }) => {
  const open = (strict: Policy) => ({
    ...strict,
    levels: strict.levels.map((row) => ({ ...row, barNew: false })),
    ...{ preemption: true, maxBearersPerUe: 11, maxUmBearersPerUe: 11, maxDropsPerReport: 50 },
  });
  return {
    controls,
    policies: Object.fromEntries(Object.entries(policies).map(([name, strict]) => [name, open(strict)])),
    cells: cells.map((each) => ({ ...each, gbrDlKbps: 600, gbrUlKbps: 600 })),
  };
});

const everyPolicy = (plain: typeof setup, change: (policy: Policy) => Partial<Policy>): typeof setup =>
  plain.map((start) => ({
    ...start,
    policies: Object.fromEntries(
      Object.entries(start.policies).map(([name, each]) => [name, { ...each, ...change(each) }]),
    ),
  }));

/** A UE's limits and the GBR budget both run out early. */
export const tightSetup = everyPolicy(crowdedSetup, ({ levels, prioritySharing }) => ({
  levels: levels.map((row, index) => ({ ...row, barNew: index > 1 })),
  maxBearersPerUe: prioritySharing ? 11 : 4,
  maxUmBearersPerUe: levels.length % 3 === 0 ? 11 : 1,
})).map((start) => ({ ...start, cells: start.cells.map((each) => ({ ...each, gbrDlKbps: 400, gbrUlKbps: 400 })) }));

/** Three levels that the loads often cross, the higher ones harsher. */
export const steppedSetup = everyPolicy(crowdedSetup, ({ levels, qci }) => ({
  maxDropsPerReport: qci.length === 6 ? 50 : 2,
  levels: [
    [60, 50, 9],
    [75, 70.1, 5],
    [90, 80.3, 5],
  ].map(([enterPct, exitPct, arpThreshold], index) => ({
    ...{ level: index + 1, enterPct, exitPct, arpThreshold, barNew: false },
    resourceTypes: levels.at(index)?.resourceTypes ?? ['NON_GBR'],
  })),
}));

const holdSeconds = fc.constantFrom(undefined, 0, 2, 5, 20);
const levelActions = fc.record({
  throttleKbps: fc.constantFrom(undefined, 10, 30, 30, 100),
  enterHoldSeconds: holdSeconds,
  exitHoldSeconds: holdSeconds,
});
const policyActions = fc.record({
  // A first level that acts at once may ease the load while a higher one waits.
  byLevel: fc.tuple(
    mostly(
      levelActions.map((first) => ({ ...first, enterHoldSeconds: 0 })),
      levelActions,
      2,
    ),
    levelActions,
    levelActions,
    levelActions,
  ),
  selfPreemption: trueButOneIn(5),
  protectedApns: fc.constantFrom([], ['sos'], ['ims-private', 'Sos']),
});
type PolicyActions = typeof policyActions extends fc.Arbitrary<infer Actions> ? Actions : never;

const acting = (plain: Policy, { byLevel, ...actions }: PolicyActions) =>
  policySchema.parse({
    ...plain,
    ...actions,
    levels: plain.levels.map((row, index) => ({ ...row, ...byLevel[index] })),
  });

export const actingPolicy = fc.tuple(policy, policyActions).map((pair) => acting(...pair));
export const mode = fc.constantFrom(undefined, undefined, 'enforce' as const, 'observe' as const);
export const controls = fc.record({
  observeAll: trueButOneIn(10).map((usual) => !usual),
  maxDropsPerMinute: fc.constantFrom(null, null, 1, 2, 4),
});

/** The same setups with throttles, holds, modes, protected APNs, self pre-emption and controls. */
export const withActions = (plain: typeof setup): typeof setup =>
  fc
    .tuple(plain, controls, fc.tuple(...POLICY_NAMES.map(() => policyActions)), fc.tuple(...CELL_IDS.map(() => mode)))
    .map(([{ policies, cells }, controls, actions, modes]) => ({
      controls,
      policies: Object.fromEntries(POLICY_NAMES.map((name, index) => [name, acting(policies[name], actions[index])])),
      cells: cells.map((each, index) => ({ ...each, mode: modes[index] })),
    }));
