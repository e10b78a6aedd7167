// A second engine, written from the rules alone and sharing no code with the real one. It keeps plain lists and
// works everything out afresh each time. Keep it slow and obvious: it is what the real engine is judged against.
import type {
  Arp,
  BearerView,
  Cell,
  Controls,
  LevelRow,
  Metrics,
  Policy,
  RefusalReason,
  Unrelieved,
} from '@/server/engine';
import type { Fraction } from './fraction';

export const DIRECTIONS = ['dlKbps', 'ulKbps'] as const;
export type Direction = (typeof DIRECTIONS)[number];

export interface Session {
  id: string;
  ue: string;
  cell: string;
  qci: number;
  arp: Arp;
  dlKbps: number;
  ulKbps: number;
  apn?: string;
}

export interface Bearer {
  name: string;
  session: string;
  qci: number;
  isDefault: boolean;
  sharingId?: string;
  cap?: number;
  /** What an observing cell last said that it would do to it. */
  said?: { kind: 'WOULD_DROP' | 'WOULD_THROTTLE'; cell: string; episode: number };
}

export interface Flow {
  id: string;
  session: string;
  bearer?: string;
  qci: number;
  arp: Arp;
  dlKbps: number;
  ulKbps: number;
  sharingId?: string;
  ownBearer?: boolean;
}

export type Load = Record<Direction, Fraction>;

export interface LiveCell extends Cell {
  level: number;
  episode: number;
  load?: Load;
  estimate?: Load;
  metrics?: Metrics;
  /** When the last report came, when it was measured, and whether it said so itself. */
  heardAt?: number;
  measuredAt?: number;
  dated?: boolean;
  shedAt?: number;
  /** Why the last shedding fell short, and at which level. */
  stuck?: { why: Unrelieved; level: number };
  /** By level, when its wait to start or to end will be over. */
  startsAt: Record<number, number>;
  endsAt: Record<number, number>;
  restoredAt: number;
}

export const calm = (cell: Cell): LiveCell => ({
  ...cell,
  level: 0,
  episode: 0,
  startsAt: {},
  endsAt: {},
  restoredAt: 0,
});

export interface World {
  now: number;
  controls: Controls;
  silentAfterMs: number;
  brakedAt?: number;
  /** The time of every congestion drop. */
  shedAt: number[];
  policies: Record<string, Policy>;
  cells: LiveCell[];
  sessions: Session[];
  /** Oldest first. */
  bearers: Bearer[];
  flows: Flow[];
  /** The rare paths taken, so that tests can show that they reach them. */
  paths: string[];
  /** What observing cells said in this step. */
  said: string[];
}

export function copyOf(world: World): World {
  const copy = <Item>(items: Item[]) => items.map((item) => ({ ...item }));
  const { cells, sessions, bearers, flows } = world;
  const lists = { cells: copy(cells), sessions: copy(sessions), bearers: copy(bearers), flows: copy(flows) };
  return { ...world, ...lists, paths: [], said: [] };
}

export class Refusal extends Error {
  constructor(readonly reason: RefusalReason) {
    super(reason);
  }
}

export function refuse(reason: RefusalReason): never {
  throw new Refusal(reason);
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

export const cellNamed = (world: World, id: string) =>
  world.cells.find((cell) => cell.id === id) ?? refuse('UNKNOWN_CELL');
export const sessionNamed = (world: World, id: string) =>
  world.sessions.find((session) => session.id === id) ?? refuse('UNKNOWN_SESSION');
export const flowNamed = (world: World, id: string) =>
  world.flows.find((flow) => flow.id === id) ?? refuse('UNKNOWN_FLOW');

export const policyIn = (world: World, cell: string) => world.policies[cellNamed(world, cell).policy];
export const observes = (world: World, cell: string) =>
  world.controls.observeAll || cellNamed(world, cell).mode === 'observe';
export const qciRow = (policy: Policy, qci: number) => policy.qci.find((row) => row.qci === qci);

export const sessionOf = (world: World, bearer: Bearer) => sessionNamed(world, bearer.session);
export const policyOf = (world: World, bearer: Bearer) => policyIn(world, sessionOf(world, bearer).cell);
export const rowOf = (world: World, bearer: Bearer) => qciRow(policyOf(world, bearer), bearer.qci)!;
export const isGbr = (world: World, bearer: Bearer) => rowOf(world, bearer).resourceType !== 'NON_GBR';
export const flowsOn = (world: World, bearer: Bearer) => world.flows.filter((flow) => flow.bearer === bearer.name);

export const bearersIn = (world: World, cell: string) =>
  world.bearers.filter((bearer) => sessionOf(world, bearer).cell === cell);
export const bearersOfUe = (world: World, ue: string) =>
  world.bearers.filter((bearer) => sessionOf(world, bearer).ue === ue);

export function demandOf(world: World, bearer: Bearer, direction: Direction) {
  const own = bearer.isDefault ? sessionOf(world, bearer)[direction] : 0;
  return own + sum(flowsOn(world, bearer).map((flow) => flow[direction]));
}

export const rateOf = (world: World, bearer: Bearer, direction: Direction) =>
  Math.min(demandOf(world, bearer, direction), bearer.cap ?? Infinity);

export const totalRate = (world: World, bearers: Bearer[], direction: Direction) =>
  sum(bearers.map((bearer) => rateOf(world, bearer, direction)));

export function arpOf(world: World, bearer: Bearer): Arp {
  const sharing = world.flows.filter((flow) => flow.session === bearer.session && flow.sharingId !== undefined);
  if (bearer.isDefault) {
    const own = sessionOf(world, bearer).arp;
    const raisers = policyOf(world, bearer).raiseDefaultBearer ? sharing : [];
    return { ...own, level: Math.min(own.level, ...raisers.map((flow) => flow.arp.level)) };
  }
  if (bearer.sharingId === undefined) return flowsOn(world, bearer)[0].arp;

  const group = sharing.filter((flow) => flow.sharingId === bearer.sharingId).map((flow) => flow.arp);
  return {
    level: Math.min(...group.map((arp) => arp.level)),
    canPreempt: group.some((arp) => arp.canPreempt),
    vulnerable: group.every((arp) => arp.vulnerable),
  };
}

export function inOrderOfGoing(world: World, bearers: Bearer[]) {
  const size = (bearer: Bearer) => rateOf(world, bearer, 'dlKbps') + rateOf(world, bearer, 'ulKbps');
  return bearers.toSorted(
    (a, b) =>
      arpOf(world, b).level - arpOf(world, a).level ||
      rowOf(world, b).priority - rowOf(world, a).priority ||
      size(b) - size(a) ||
      world.bearers.indexOf(b) - world.bearers.indexOf(a),
  );
}

export function isProtected(world: World, bearer: Bearer) {
  const apn = sessionOf(world, bearer).apn?.split('.mnc')[0].toUpperCase();
  return policyOf(world, bearer).protectedApns.some((name) => name.toUpperCase() === apn);
}

export function matches(world: World, bearer: Bearer, level: LevelRow) {
  const arp = arpOf(world, bearer);
  const row = rowOf(world, bearer);
  return (
    arp.vulnerable &&
    !isProtected(world, bearer) &&
    arp.level >= level.arpThreshold &&
    level.resourceTypes.includes(isGbr(world, bearer) ? 'GBR' : 'NON_GBR') &&
    (level.qciPriorityThreshold === undefined || row.priority >= level.qciPriorityThreshold) &&
    (level.services === undefined || level.services.includes(row.service))
  );
}

export function endSession(world: World, id: string) {
  world.sessions = world.sessions.filter((session) => session.id !== id);
  world.bearers = world.bearers.filter((bearer) => bearer.session !== id);
  world.flows = world.flows.filter((flow) => flow.session !== id);
}

export function endBearer(world: World, bearer: Bearer) {
  if (bearer.isDefault) return endSession(world, bearer.session);
  world.bearers = world.bearers.filter((other) => other !== bearer);
  world.flows = world.flows.filter((flow) => flow.bearer !== bearer.name);
}

export function viewBearers(world: World): BearerView[] {
  return world.bearers.map((bearer) => ({
    bearer: bearer.name,
    session: bearer.session,
    cell: sessionOf(world, bearer).cell,
    qci: bearer.qci,
    arp: arpOf(world, bearer),
    default: bearer.isDefault,
    dlKbps: rateOf(world, bearer, 'dlKbps'),
    ulKbps: rateOf(world, bearer, 'ulKbps'),
    flows: flowsOn(world, bearer)
      .map((flow) => flow.id)
      .sort(),
    ...(bearer.cap !== undefined && { throttledToKbps: bearer.cap }),
  }));
}
