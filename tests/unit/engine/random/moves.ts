// A move becomes a command only once the state is known, so that most commands name something that is live.
import fc from 'fast-check';
import { commandSchema, type Cell, type Command, type Policy } from '@/server/engine';
import type { World } from '../naive/world';
import { cell, CELL_IDS, GBR_QCIS, LOADS_PCT, mostly, NON_GBR_QCIS, policy, POLICY_NAMES } from './setups';
import { seldom, trueButOneIn } from './setups';

const WEIGHTS = { attach: 4, request: 14, modify: 6, release: 1, detach: 1, handover: 3, report: 3 };
const IMSIS = ['001010000000001', '001010000000002', '001010000000003', '001010000000004', '001010000000005'];

const arpLevel = fc.constantFrom(2, 5, 9, 12, 15);
const rate = fc.constantFrom<number | undefined>(undefined, 0, 53, 100, 100, 200, 300);
const load = fc.constantFrom(undefined, undefined, 0, 130, ...LOADS_PCT);

export const commandMove = fc.record({
  op: fc.constantFrom(...Object.entries(WEIGHTS).flatMap(([op, weight]) => Array<string>(weight).fill(op))),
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
});
export type CommandMove = typeof commandMove extends fc.Arbitrary<infer Move> ? Move : never;

/** Many small, weak flows, and a few large ones that may push them out. */
export const crowdingMove = commandMove.map((move): CommandMove => {
  const { arp, rates } = move;
  if (arp.level <= 5) return { ...move, arp: { ...arp, canPreempt: true } };
  const small = (kbps?: number) => kbps && Math.round(kbps / 3);
  return { ...move, rates: { dlKbps: small(rates.dlKbps), ulKbps: small(rates.ulKbps) } };
});

export type Edit = { name: string; policy: Policy } | { putCell: Cell } | { removeCell: string };

export const edit: fc.Arbitrary<Edit> = fc.oneof(
  { weight: 6, arbitrary: fc.record({ name: fc.constantFrom(...POLICY_NAMES), policy }) },
  { weight: 6, arbitrary: fc.record({ putCell: fc.oneof(...CELL_IDS.map(cell)) }) },
  { weight: 1, arbitrary: fc.record({ removeCell: fc.constantFrom(...CELL_IDS) }) },
);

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
      return { session: newId(world.sessions), ue, cell: known(home ?? move.cell), qci, arp: move.arp, ...move.rates };
    }
    case 'request': {
      const { qci, arp } = modelIn(session?.id) ?? move;
      const asked = { qci: slips('qci') ? 200 : qci, arp, sharingId: move.sharingId, ...move.rates };
      return { flow: newId(world.flows), session: known(session?.id), ...asked };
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
    default:
      return { cell: known(move.cell), ...move.loads };
  }
}

export const commandFor = (move: CommandMove, world: World, freshId: string): Command =>
  commandSchema.parse({ op: move.op, ...fieldsOf(move, world, freshId) });
