import { peakOf, planShedding, Rulebook, type CellState, type Policy } from '@/server/engine';
import { heldLevelFor } from '@/server/engine/rules/holds';

/** Where shedding would leave a cell, from its present load. */
export interface Outcome {
  readonly drops: number;
  readonly throttles: number;
  readonly loadPct: number;
  /** The level that shedding would be stuck at, or 0. */
  readonly level: number;
  /** Where relief cannot be estimated, the level that may stand all the same. The counts are then one report's. */
  readonly blindLevel?: number | undefined;
}

/** The limit on drops per report only spreads them over more reports, unless it allows none. */
export function givenTime(active: Rulebook, policy: Policy): Rulebook {
  return new Rulebook(active.ref, { ...policy, maxDropsPerReport: policy.maxDropsPerReport && Infinity });
}

/** The last reported load, less what has been shed since. */
export function presentLoadPct({ congestion: { estimate } }: CellState): number {
  return estimate ? peakOf(estimate).pct : 0;
}

/** Holds count as over. Undefined where neither the load nor the metrics call for a level. */
export function outcomeUnder(cell: CellState, rulebook: Rulebook): Outcome | undefined {
  const { estimate, load, level: previous } = cell.congestion;
  const reading = { loadPct: presentLoadPct(cell), metrics: load?.metrics };
  const level = heldLevelFor(rulebook.policy.levels, previous, reading, reading.loadPct, [], 0);
  if (!estimate || level === 0) return undefined;
  const plan = planShedding(cell, { rulebook, level, load: estimate, metrics: reading.metrics });
  return {
    drops: plan.drops,
    throttles: plan.steps.length - plan.drops,
    loadPct: peakOf(plan.estimate).pct,
    level: plan.remainingLevel,
    ...(plan.blindLevel > 0 && { blindLevel: plan.blindLevel }),
  };
}
