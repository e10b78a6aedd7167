import { levelFor, peakOf, planShedding, Rulebook, type CellState, type Policy } from '@/server/engine';

/** Where shedding would leave a cell, from its present load. */
export interface Outcome {
  readonly drops: number;
  readonly throttles: number;
  readonly loadPct: number;
  /** 0 where the cell would be relieved. */
  readonly level: number;
}

/** The limit on drops per report only spreads them over more reports, unless it allows none. */
export function givenTime(active: Rulebook, policy: Policy): Rulebook {
  return new Rulebook(active.ref, { ...policy, maxDropsPerReport: policy.maxDropsPerReport && Infinity });
}

/** The last reported load, less what has been shed since. */
export function presentLoadPct({ congestion: { estimate } }: CellState): number {
  return estimate ? peakOf(estimate).pct : 0;
}

/** Holds count as over. Undefined where the load calls for no level. */
export function outcomeUnder(cell: CellState, rulebook: Rulebook): Outcome | undefined {
  const { estimate, level } = cell.congestion;
  const row = levelFor(rulebook.policy.levels, level, presentLoadPct(cell));
  if (!estimate || !row) return undefined;
  const plan = planShedding(cell, { rulebook, level: row.level, load: estimate });
  return {
    drops: plan.drops,
    throttles: plan.steps.length - plan.drops,
    loadPct: peakOf(plan.estimate).pct,
    level: plan.remainingLevel,
  };
}
