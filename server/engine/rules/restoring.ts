import type { Rates } from '../schemas/primitives';
import { sessionOf, type Bearer, type CellState, type LoadPcts } from '../state/model';
import type { Network } from '../state/network';
import { bearersIn } from '../state/views';
import { loadAfter, tidyPct } from './levels';
import { whoGoesFirst } from './order';
import { demandOf } from './settle';
import { capBearer } from './throttling';

export const RESTORE_EVERY_MS = 5_000;

export function hasRatesToRestore({ usage, congestion }: CellState): boolean {
  return usage.throttled > 0 && congestion.level === 0 && congestion.holds.length === 0;
}

/** One step: doubles each throttled rate, best bearer first, while the load stays below the first level's exit. */
export function restoreRates(network: Network, cell: CellState): void {
  const { estimate } = cell.congestion;
  if (!estimate) return;
  const room = roomBelow(cell.rulebook.policy.levels[0]?.exitPct ?? 100, estimate, cell.config);
  const added = { dlKbps: 0, ulKbps: 0 };
  const throttled = bearersIn(cell).filter((bearer) => bearer.capKbps !== undefined);

  for (const bearer of throttled.sort(whoGoesFirst(cell.rulebook)).reverse()) {
    const demand = demandOf(bearer, sessionOf(network.ueOf(bearer), bearer.session));
    const wanted = 2 * (bearer.capKbps ?? 0);
    const granted = Math.min(
      wanted,
      highestCap(bearer, demand, 'dlKbps', room.dlKbps - added.dlKbps),
      highestCap(bearer, demand, 'ulKbps', room.ulKbps - added.ulKbps),
    );
    if (granted !== bearer.capKbps) capBearer(network, bearer, granted);
    added.dlKbps += Math.min(granted, demand.dlKbps) - bearer.dlKbps;
    added.ulKbps += Math.min(granted, demand.ulKbps) - bearer.ulKbps;
    // Worse bearers wait until this one has had its whole step.
    if (granted < wanted) break;
  }
  const after = loadAfter(estimate, cell.config, added);
  network.setCongestion(cell, { ...cell.congestion, estimate: after, restoredAt: network.now });
}

function highestCap(bearer: Bearer, demand: Rates, rate: keyof Rates, roomKbps: number): number {
  return demand[rate] <= bearer[rate] + roomKbps ? Infinity : bearer[rate] + roomKbps;
}

/** The most whole kbit/s that leave the load strictly below the ceiling. */
function roomBelow(ceilingPct: number, load: LoadPcts, capacity: Rates): Rates {
  const room = (pct: number, kbps: number): number =>
    Math.max(0, Math.ceil(tidyPct(((ceilingPct - pct) * kbps) / 100)) - 1);
  return { dlKbps: room(load.dlPct, capacity.dlKbps), ulKbps: room(load.ulPct, capacity.ulKbps) };
}
