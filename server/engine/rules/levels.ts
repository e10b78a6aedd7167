import type { LevelRow } from '../schemas/policy';
import type { Rates } from '../schemas/primitives';
import type { LoadPcts } from '../state/model';

/** The highest level that the load enters, or that it has not yet left. None means level 0. */
export function levelFor(levels: readonly LevelRow[], previous: number, loadPct: number): LevelRow | undefined {
  return levels.findLast((row) => loadPct >= row.enterPct || (row.level <= previous && loadPct >= row.exitPct));
}

/** The load once these rates are added. A rate is only expected demand, so more can go than was ever measured. */
export function loadAfter(load: LoadPcts, capacity: Rates, change: Rates): LoadPcts {
  return {
    dlPct: Math.max(0, tidyPct(load.dlPct + (100 * change.dlKbps) / capacity.dlKbps)),
    ulPct: Math.max(0, tidyPct(load.ulPct + (100 * change.ulKbps) / capacity.ulKbps)),
  };
}

/** Rounds away floating-point dust, so that 80.3% less 5.3% is still at a threshold of 75%. */
export function tidyPct(pct: number): number {
  return Math.round(pct * 1e9) / 1e9;
}
