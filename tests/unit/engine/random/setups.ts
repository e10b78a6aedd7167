// Every pool of values is small, so that ties, exact fits and loads right on a threshold are common.
import fc from 'fast-check';
import { cellSchema, policySchema, type Policy } from '@/server/engine';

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

export const setup = fc.record({
  policies: fc.record(Object.fromEntries(POLICY_NAMES.map((name) => [name, policy]))),
  cells: fc.tuple(...CELL_IDS.map(cell)),
});

/** Nothing keeps bearers out but the GBR budget, so cells fill up and pre-emption has many to choose from. */
export const crowdedSetup = setup.map(({ policies, cells }) => {
  const open = (strict: Policy) => ({
    ...strict,
    levels: strict.levels.map((row) => ({ ...row, barNew: false })),
    ...{ preemption: true, maxBearersPerUe: 11, maxUmBearersPerUe: 11, maxDropsPerReport: 50 },
  });
  return {
    policies: Object.fromEntries(Object.entries(policies).map(([name, strict]) => [name, open(strict)])),
    cells: cells.map((each) => ({ ...each, gbrDlKbps: 600, gbrUlKbps: 600 })),
  };
});
