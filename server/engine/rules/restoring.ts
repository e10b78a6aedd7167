import type { Rates } from '../schemas/primitives';
import { peakOf, sessionOf, type Bearer, type CellState } from '../state/model';
import type { Network } from '../state/network';
import { loadAfter } from './levels';
import { whoGoesFirst } from './order';
import { demandOf } from './settle';
import { capBearer, hasOwnThrottles, isThrottledByCell } from './throttling';

export const RESTORE_EVERY_MS = 5_000;
/** More than the rounding that an estimate can gather, and far less than anything measurable. */
const DUST_PCT = 1e-7;

export function hasRatesToRestore(cell: CellState): boolean {
  const { level, holds, estimate } = cell.congestion;
  if (cell.usage.throttled === 0 || level > 0 || holds.length > 0 || !estimate) return false;
  return peakOf(estimate).pct < ceilingOf(cell) && hasOwnThrottles(cell);
}

function ceilingOf({ rulebook }: CellState): number {
  return rulebook.policy.levels[0]?.exitPct ?? 100;
}

/** One step: doubles each throttled rate, best bearer first, while the load stays below the first level's exit. */
export function restoreRates(network: Network, cell: CellState): void {
  const { estimate } = cell.congestion;
  if (!estimate) return;
  const room = {
    dlKbps: roomBelow(ceilingOf(cell), estimate.dlPct, cell.config.dlKbps),
    ulKbps: roomBelow(ceilingOf(cell), estimate.ulPct, cell.config.ulKbps),
  };
  const added = { dlKbps: 0, ulKbps: 0 };

  for (const bearer of [...cell.throttledBearers]
    .filter(isThrottledByCell)
    .sort(whoGoesFirst(cell.rulebook))
    .reverse()) {
    const demand = demandOf(bearer, sessionOf(network.ueOf(bearer), bearer.session));
    const wanted = Math.min(2 * (bearer.capKbps ?? 0), bearer.reportedCapKbps ?? Infinity);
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
function roomBelow(ceilingPct: number, loadPct: number, capacityKbps: number): number {
  return Math.max(0, Math.floor(((ceilingPct - loadPct - DUST_PCT) * capacityKbps) / 100));
}
