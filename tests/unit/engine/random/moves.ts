// A move becomes a command only once the state is known, so that most commands name something that is live.
import fc from 'fast-check';
import { commandSchema, type Cell, type Command, type Controls, type Metrics, type Policy } from '@/server/engine';
import type { World } from '../naive/world';
import { cell, CELL_IDS, GBR_QCIS, LOADS_PCT, mostly, NON_GBR_QCIS, policy, POLICY_NAMES } from './setups';
import { actingPolicy, controls, mode, seldom, trueButOneIn } from './setups';

const WEIGHTS = { attach: 4, request: 14, modify: 6, release: 1, detach: 1, handover: 3, report: 3 };
const START = Date.UTC(2026, 0, 31);
const IMSIS = ['001010000000001', '001010000000002', '001010000000003', '001010000000004', '001010000000005'];

const opOf = (weights: Record<string, number>) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([op, weight]) => Array<string>(weight).fill(op)));
const arpLevel = fc.constantFrom(2, 5, 9, 12, 15);
const rate = fc.constantFrom<number | undefined>(undefined, 0, 53, 100, 100, 200, 300);
const load = fc.constantFrom(undefined, undefined, 0, 130, ...LOADS_PCT);

export const commandMove = fc.record({
  op: opOf(WEIGHTS),
  pick: fc.nat(999),
  slip: seldom(fc.constantFrom('unknown', 'duplicate', 'elsewhere', 'qci', 'everything'), 12),
  cell: fc.constantFrom(...CELL_IDS),
  qci: mostly(fc.constantFrom(...GBR_QCIS), fc.constantFrom(...NON_GBR_QCIS), 3),
  arp: fc.record({ level: arpLevel, canPreempt: fc.boolean(), vulnerable: trueButOneIn(5) }),
  changes: fc.subarray(['level', 'canPreempt', 'vulnerable'] as const),
  /** Takes the QCI and ARP of the session or of one of its flows, so that flows meet on a bearer. */
  imitates: seldom(fc.nat(99), 4),
  sharingId: seldom(fc.constantFrom('g1', 'g1', 'g2'), 3),
  rates: fc.record({ dlKbps: rate, ulKbps: rate }),
  loads: fc.record({ dlPct: load, ulPct: load }),
  apn: seldom(fc.constantFrom('internet', 'sos', 'SOS.mnc001.mcc001.gprs'), 3),
  afterMs: mostly(
    fc.constantFrom(0, 0, 1, 499, 500, 1_000, 2_500, 5_000),
    fc.constantFrom(-1_000, 20_000, 59_500, 290_000),
    12,
  ),
});
export type CommandMove = (typeof commandMove extends fc.Arbitrary<infer Move> ? Move : never) & {
  metrics?: Metrics;
  /** How long before its report a load was measured, or that it repeats the cell's last time. */
  age?: number | 'repeat';
};

/** Many small, weak flows, and a few large ones that may push them out. */
export const crowdingMove = commandMove.map((move): CommandMove => {
  const { arp, rates } = move;
  if (arp.level <= 5) return { ...move, arp: { ...arp, canPreempt: true } };
  const small = (kbps?: number) => kbps && Math.round(kbps / 3);
  return { ...move, rates: { dlKbps: small(rates.dlKbps), ulKbps: small(rates.ulKbps) } };
});

/** The same moves, with other odds for each command. */
export const mixed = (moves: fc.Arbitrary<CommandMove>, weights: Record<string, number>) =>
  fc.tuple(moves, opOf({ ...WEIGHTS, ...weights })).map(([move, op]) => ({ ...move, op }));

/** Mostly in one cell, where weak flows fill the budget and share their priority with the strong ones that follow. */
export const emergencyMove = crowdingMove.map((move): CommandMove => ({
  ...move,
  cell: move.pick % 4 === 0 ? move.cell : 'c1',
  arp: move.arp.level === 5 ? { level: 14, canPreempt: false, vulnerable: true } : move.arp,
  sharingId: move.pick % 3 === 0 ? move.sharingId : 'g1',
}));

/** Mostly in one cell, and mostly non-GBR, so that one report follows another while there is much to throttle. */
export function browsing(move: CommandMove): CommandMove {
  const justBelowAnExit = { dlPct: 47 + (move.pick % 3), ulPct: 10 };
  return {
    ...move,
    cell: move.pick % 7 === 0 ? move.cell : 'c1',
    qci: move.pick % 3 === 0 ? move.qci : 9,
    loads: move.pick % 4 === 0 ? justBelowAnExit : move.pick % 4 === 1 ? { dlPct: 75, ulPct: 10 } : move.loads,
    afterMs: move.op === 'tick' ? 4 * move.afterMs : move.afterMs,
  };
}

export type Edit =
  | { name: string; policy: Policy }
  | { putCell: Cell }
  | { removeCell: string }
  | { controls: Controls }
  | { releaseBrake: true };

export const edit: fc.Arbitrary<Edit> = fc.oneof(
  { weight: 6, arbitrary: fc.record({ name: fc.constantFrom(...POLICY_NAMES), policy }) },
  { weight: 6, arbitrary: fc.record({ putCell: fc.oneof(...CELL_IDS.map(cell)) }) },
  { weight: 1, arbitrary: fc.record({ removeCell: fc.constantFrom(...CELL_IDS) }) },
);

export const actingEdit: fc.Arbitrary<Edit> = fc.oneof(
  fc.record({ name: fc.constantFrom(...POLICY_NAMES), policy: actingPolicy }),
  fc.tuple(fc.oneof(...CELL_IDS.map(cell)), mode).map(([each, mode]) => ({ putCell: { ...each, mode } })),
  fc.record({ controls }),
  fc.constant({ releaseBrake: true as const }),
);

const timeFor = (move: CommandMove, world: World) => Math.max(world.now, START) + move.afterMs;

function fieldsOf(move: CommandMove, world: World, freshId: string) {
  const slips = (slip: CommandMove['slip']) => move.slip === slip || move.slip === 'everything';
  const pick = <Item>(items: Item[], index = move.pick): Item | undefined => items[index % items.length];
  const known = (id: string | undefined) => (move.slip === 'unknown' ? undefined : id) ?? '999999';
  const newId = (live: { id: string }[]) => (slips('duplicate') ? pick(live)?.id : undefined) ?? freshId;
  const modelIn = (session?: string) =>
    move.imitates === undefined
      ? undefined
      : pick(
          [...world.sessions.filter(({ id }) => id === session), ...world.flows.filter((f) => f.session === session)],
          move.imitates,
        );
  const session = pick(world.sessions);
  const flow = pick(world.flows);

  switch (move.op) {
    case 'attach': {
      const ue = pick(IMSIS);
      const home = slips('elsewhere') ? undefined : world.sessions.find((other) => other.ue === ue)?.cell;
      const qci = slips('qci') ? move.qci : pick(NON_GBR_QCIS);
      const asked = { qci, arp: move.arp, apn: move.apn, ...move.rates };
      return { session: newId(world.sessions), ue, cell: known(home ?? move.cell), ...asked };
    }
    case 'request': {
      const { qci, arp } = modelIn(session?.id) ?? move;
      const asked = { qci: slips('qci') ? 200 : qci, arp, sharingId: move.sharingId, ...move.rates };
      return { flow: newId(world.flows), session: known(session?.id), ownBearer: move.pick % 11 === 10, ...asked };
    }
    case 'modify': {
      const arp = modelIn(flow?.session)?.arp ?? Object.fromEntries(move.changes.map((key) => [key, move.arp[key]]));
      return { flow: known(flow?.id), arp, ...move.rates };
    }
    case 'release':
      return { flow: known(flow?.id) };
    case 'detach':
      return { session: known(session?.id) };
    case 'handover':
      return { ue: slips('unknown') ? '999999' : known(session?.ue), cell: slips('elsewhere') ? 'nowhere' : move.cell };
    case 'tick':
      return {};
    case 'preempt':
      return { bearer: slips('unknown') ? '999999/5' : (pick(world.bearers)?.name ?? '999999/5'), reason: 'A test' };
    default: {
      const last = world.cells.find(({ id }) => id === move.cell)?.measuredAt;
      const measuredAt =
        move.age === 'repeat' ? last : move.age === undefined ? undefined : timeFor(move, world) - move.age;
      const dated = measuredAt !== undefined && { measuredAt: new Date(measuredAt).toISOString() };
      return { cell: known(move.cell), ...move.loads, metrics: move.metrics, ...dated };
    }
  }
}

export const commandFor = (move: CommandMove, world: World, freshId: string): Command =>
  commandSchema.parse({
    op: move.op,
    at: new Date(timeFor(move, world)).toISOString(),
    ...fieldsOf(move, world, freshId),
  });
