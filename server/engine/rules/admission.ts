import type { NoCapacityFacts } from '../decisions/decision';
import { hasCapacity } from '../schemas/cell';
import type { Rates } from '../schemas/primitives';
import { bearersOf, type Bearer, type CellState, type Session } from '../state/model';
import { gbrBearersIn } from '../state/views';
import { Heap } from './heap';
import { whoGoesFirst } from './order';
import { passedOverIn } from './passing-over';

export interface Victim {
  readonly bearer: Bearer;
  /** Its place, from 1, among the candidates. */
  readonly rank: number;
}

export interface Room {
  readonly victims: readonly Victim[];
  readonly candidates: number;
  readonly shortfall: Rates;
}

export const NO_RATE: Rates = { dlKbps: 0, ulKbps: 0 };
export const ROOM_TO_SPARE: Room = { victims: [], candidates: 0, shortfall: NO_RATE };

export function gbrSum(bearers: readonly Bearer[], plus = NO_RATE): Rates {
  let { dlKbps, ulKbps } = plus;
  for (const bearer of bearers) {
    if (!bearer.gbr) continue;
    dlKbps += bearer.dlKbps;
    ulKbps += bearer.ulKbps;
  }
  return { dlKbps, ulKbps };
}

/**
 * How far a rise in the cell's GBR sum would overshoot its budget. A direction that does not rise is never short,
 * even where a cut in the budget has left it over. `promised` is admitted but not yet in the cell's counters.
 */
export function shortfallOf(cell: CellState, rise: Rates, promised = NO_RATE): Rates {
  const { usage, config } = cell;
  if (!hasCapacity(config)) return NO_RATE;
  return {
    dlKbps: overshoot(rise.dlKbps, usage.gbrDlKbps + promised.dlKbps, config.gbrDlKbps),
    ulKbps: overshoot(rise.ulKbps, usage.gbrUlKbps + promised.ulKbps, config.gbrUlKbps),
  };
}

function overshoot(rise: number, sum: number, budget: number): number {
  return rise > 0 ? Math.max(0, sum + rise - budget) : 0;
}

/** Chooses who must go to cover a shortfall. It changes nothing. `proposed` sessions stand in for their live selves. */
export function findRoom(
  cell: CellState,
  requester: Bearer,
  shortfall: Rates,
  proposed?: readonly Session[],
): Room | NoCapacityFacts {
  if (shortfall.dlKbps === 0 && shortfall.ulKbps === 0) return ROOM_TO_SPARE;
  if (!cell.rulebook.policy.preemption) return noCapacity('PREEMPTION_OFF', requester, shortfall);
  if (!requester.arp.canPreempt) return noCapacity('CANNOT_PREEMPT', requester, shortfall);

  const candidates = preemptableBy(requester, cell, proposed);
  const victims = fewestCovering(shortfall, new Heap([...candidates], whoGoesFirst(cell.rulebook)));
  return victims
    ? { victims, candidates: candidates.length, shortfall }
    : noCapacity('TOO_LITTLE_TO_PREEMPT', requester, shortfall, gbrSum(candidates));
}

function noCapacity(
  obstacle: NoCapacityFacts['obstacle'],
  requester: Bearer,
  shortfall: Rates,
  preemptable = NO_RATE,
): NoCapacityFacts {
  return { cause: 'NO_CAPACITY', obstacle, shortfall, preemptable, effectiveArp: requester.arp };
}

function preemptableBy(requester: Bearer, cell: CellState, proposed: readonly Session[] = []): Bearer[] {
  const candidates = bearersOf({ sessions: proposed }).filter((bearer) => bearer.gbr && mayTake(requester, bearer));
  for (const bearer of gbrBearersIn(cell)) {
    if (mayTake(requester, bearer) && !proposed.some(({ id }) => id === bearer.session)) candidates.push(bearer);
  }
  const passedOver = passedOverIn(cell);
  return passedOver.size > 0 ? candidates.filter(({ serial }) => !passedOver.has(serial)) : candidates;
}

/** TS 36.413 8.2.1.2: only vulnerable bearers of a strictly worse level. */
function mayTake(requester: Bearer, { arp }: Bearer): boolean {
  return arp.vulnerable && arp.level > requester.arp.level;
}

/** Picks in order until nothing is short, then goes back and spares each that a later, larger pick made needless. */
function fewestCovering(shortfall: Rates, candidates: Heap<Bearer>): Victim[] | undefined {
  let { dlKbps: dlShort, ulKbps: ulShort } = shortfall;
  const picked: Victim[] = [];
  for (let rank = 1; dlShort > 0 || ulShort > 0; rank += 1) {
    const bearer = candidates.pop();
    if (!bearer) return undefined;
    if (!((dlShort > 0 && bearer.dlKbps > 0) || (ulShort > 0 && bearer.ulKbps > 0))) continue;
    picked.push({ bearer, rank });
    dlShort -= bearer.dlKbps;
    ulShort -= bearer.ulKbps;
  }

  const victims: Victim[] = [];
  for (const victim of picked.toReversed()) {
    const { dlKbps, ulKbps } = victim.bearer;
    if (dlShort + dlKbps > 0 || ulShort + ulKbps > 0) {
      victims.push(victim);
    } else {
      dlShort += dlKbps;
      ulShort += ulKbps;
    }
  }
  return victims.reverse();
}
