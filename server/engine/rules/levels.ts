import type { LevelRow } from '../schemas/policy';

/** The highest level that the load enters, or that it has not yet left. None means level 0. */
export function levelFor(levels: readonly LevelRow[], previous: number, loadPct: number): LevelRow | undefined {
  return levels.findLast((row) => loadPct >= row.enterPct || (row.level <= previous && loadPct >= row.exitPct));
}

/** Rounds away floating-point dust, so that 80.3% less 5.3% is still at a threshold of 75%. */
export function tidyPct(pct: number): number {
  return Math.round(pct * 1e9) / 1e9;
}
