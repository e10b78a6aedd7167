import type { Policy } from '@/server/engine';
import { MAX_GROWTH, SUSTAINED, type CellOutcome, type GrowthPoint } from '@/server/services/schemas/what-if';
import type { Standing } from './timeline';

export type Headroom = Pick<CellOutcome, 'peakPct' | 'peakAt' | 'sustainedPct' | 'runsOutAt' | 'peakRunsOutAt'>;

const CURVE_STEPS = 100;

export function headroomOf(timeline: readonly Standing[], policy: Policy, growth: number): Headroom {
  const falling = timeline.toSorted((a, b) => b.loadPct - a.loadPct);
  const [peak] = falling;
  if (!peak) throw new Error('A timeline has at least one sample');
  let wantedMs = SUSTAINED.share * timeline.reduce((sum, { at, until }) => sum + until - at, 0);
  const sustained = falling.find(
    ({ at, until }, rank) => (wantedMs -= until - at) <= 0 && rank + 1 >= SUSTAINED.samples,
  );

  const enterPct = policy.levels[0]?.enterPct;
  const growthToEnter = (pct: number | undefined): number | null =>
    enterPct && pct ? Number(((enterPct * growth) / pct).toPrecision(10)) : null;
  return {
    peakPct: peak.loadPct,
    peakAt: peak.at,
    sustainedPct: sustained?.loadPct ?? null,
    runsOutAt: growthToEnter(sustained?.loadPct),
    peakRunsOutAt: growthToEnter(peak.loadPct),
  };
}

/** Those that never run out are left out. */
export function byHeadroom<Row extends Headroom>(cells: readonly Row[]): Row[] {
  return cells.filter(({ runsOutAt }) => runsOutAt !== null).sort((a, b) => (a.runsOutAt ?? 0) - (b.runsOutAt ?? 0));
}

/** Over a range that holds today's load, the run's growth and the first cell to run out. */
export function growthCurve(cells: readonly Headroom[], runGrowth: number): GrowthPoint[] {
  const first = byHeadroom(cells)[0]?.runsOutAt ?? 1;
  const from = runGrowth < 1 ? 0 : 1;
  const to = Math.min(MAX_GROWTH, Math.ceil(Math.max(3, 1.25 * runGrowth, 1.5 * first)));
  const countBy = (key: 'runsOutAt' | 'peakRunsOutAt', growth: number): number =>
    cells.filter((cell) => (cell[key] ?? Infinity) <= growth).length;
  return Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
    const growth = (from * CURVE_STEPS + step * (to - from)) / CURVE_STEPS;
    return { growth, sustained: countBy('runsOutAt', growth), peak: countBy('peakRunsOutAt', growth) };
  });
}
