import type { NoCapacityFacts } from '../decisions/decision';
import type { Rates } from '../schemas/primitives';
import type { Bearer, CellState, Session } from '../state/model';
import { whoGoesFirst } from './order';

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

const NO_RATE: Rates = { dlKbps: 0, ulKbps: 0 };
export const ROOM_TO_SPARE: Room = { victims: [], candidates: 0, shortfall: NO_RATE };

export function gbrSum(bearers: readonly Bearer[]): Rates {
  let dlKbps = 0;
  let ulKbps = 0;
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
  const overshoot = (risen: number, sum: number, budget: number): number =>
    risen > 0 ? Math.max(0, sum + risen - budget) : 0;
  return {
    dlKbps: overshoot(rise.dlKbps, usage.gbrDlKbps + promised.dlKbps, config.gbrDlKbps),
    ulKbps: overshoot(rise.ulKbps, usage.gbrUlKbps + promised.ulKbps, config.gbrUlKbps),
  };
}

/** Chooses who must go to cover a shortfall. It changes nothing. `proposed` stands in for the requester's live sessions. */
export function findRoom(
  cell: CellState,
  requester: Bearer,
  shortfall: Rates,
  proposed?: readonly Session[],
): Room | NoCapacityFacts {
  if (shortfall.dlKbps === 0 && shortfall.ulKbps === 0) return ROOM_TO_SPARE;
  const refuse = (obstacle: NoCapacityFacts['obstacle'], preemptable = NO_RATE): NoCapacityFacts => ({
    cause: 'NO_CAPACITY',
    obstacle,
    shortfall,
    preemptable,
    effectiveArp: requester.arp,
  });
  if (!cell.rulebook.policy.preemption) return refuse('PREEMPTION_OFF');
  if (!requester.arp.canPreempt) return refuse('CANNOT_PREEMPT');

  const candidates = preemptableBy(requester, cell, proposed).sort(whoGoesFirst(cell.rulebook));
  const victims = fewestCovering(shortfall, candidates);
  return victims
    ? { victims, candidates: candidates.length, shortfall }
    : refuse('TOO_LITTLE_TO_PREEMPT', gbrSum(candidates));
}

/** TS 36.413 8.2.1.2: only vulnerable bearers of a strictly worse level. */
function preemptableBy(requester: Bearer, cell: CellState, proposed: readonly Session[] | undefined): Bearer[] {
  const candidates: Bearer[] = [];
  for (const ue of cell.ues) {
    for (const session of proposed && ue.imsi === requester.ue ? proposed : ue.sessions) {
      for (const bearer of session.bearers) {
        if (bearer.gbr && bearer.arp.vulnerable && bearer.arp.level > requester.arp.level) candidates.push(bearer);
      }
    }
  }
  return candidates;
}

/** Picks in order until nothing is short, then goes back and spares each that a later, larger pick made needless. */
function fewestCovering(shortfall: Rates, candidates: readonly Bearer[]): Victim[] | undefined {
  let { dlKbps: dlShort, ulKbps: ulShort } = shortfall;
  const picked: Victim[] = [];
  for (const [index, bearer] of candidates.entries()) {
    if (!((dlShort > 0 && bearer.dlKbps > 0) || (ulShort > 0 && bearer.ulKbps > 0))) continue;
    picked.push({ bearer, rank: index + 1 });
    dlShort -= bearer.dlKbps;
    ulShort -= bearer.ulKbps;
  }
  if (dlShort > 0 || ulShort > 0) return undefined;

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
