import { MINUTE_MS } from '@/lib/time';
import {
  countDecisions,
  countDecisionsByDimension,
  countDecisionsOverTime,
  type DecisionCount,
  type Dimension,
} from '@/server/db/queries/decisions';
import type { DecisionCause, DecisionKind } from '@/server/engine';
import type { Context } from '../context';
import type { DecisionFilterInput, Range } from '../schemas/history';
import { toFilter } from './decisions';
import { windowOf, type TimeWindow } from './window';

/** Enough for all fifteen ARP levels. */
const VALUES_PER_DIMENSION = 15;

export interface LossTotals {
  readonly drops: number;
  readonly refusals: number;
  readonly throttles: number;
  /** What observing cells would have dropped, refused or throttled. */
  readonly observed: number;
  readonly criticalDrops: number;
  readonly criticalRefusals: number;
}

export interface LossTimeline extends TimeWindow {
  readonly counts: { at: number; kind: DecisionKind; cause: DecisionCause; count: number }[];
}

export interface LossBreakdown {
  readonly totals: LossTotals;
  readonly by: Record<Dimension, { value: string; count: number }[]>;
}

export async function lossHeadlines(
  context: Context,
  { range, cell }: { range: Range; cell?: string },
): Promise<{ lastMinute: LossTotals; inRange: LossTotals }> {
  const since = async (from: number): Promise<LossTotals> => totalsOf(await countDecisions(context.db, { from, cell }));
  const [lastMinute, inRange] = await Promise.all([
    since(context.runtime.now() - MINUTE_MS),
    since(windowOf(context, range).from),
  ]);
  return { lastMinute, inRange };
}

export async function lossTimeline(
  context: Context,
  input: DecisionFilterInput & { range: Range },
): Promise<LossTimeline> {
  const window = windowOf(context, input.range);
  const filter = { ...toFilter(context, input), from: window.from, to: window.to };
  return { ...window, counts: await countDecisionsOverTime(context.db, filter, window.bucketMs) };
}

export async function lossBreakdown(context: Context, input: DecisionFilterInput): Promise<LossBreakdown> {
  const filter = toFilter(context, input);
  const [counts, ranked] = await Promise.all([
    countDecisions(context.db, filter),
    countDecisionsByDimension(context.db, filter, VALUES_PER_DIMENSION),
  ]);
  const by: LossBreakdown['by'] = { cause: [], service: [], arp: [], cell: [] };
  for (const { dimension, value, count } of ranked) by[dimension].push({ value, count });
  return { totals: totalsOf(counts), by };
}

function totalsOf(counts: readonly DecisionCount[]): LossTotals {
  const sum = (kind: DecisionKind, criticalOnly = false): number =>
    counts.reduce(
      (total, row) => (row.kind === kind && (row.critical || !criticalOnly) ? total + row.count : total),
      0,
    );
  return {
    drops: sum('DROP'),
    refusals: sum('REFUSAL'),
    throttles: sum('THROTTLE'),
    observed: sum('WOULD_DROP') + sum('WOULD_REFUSE') + sum('WOULD_THROTTLE'),
    criticalDrops: sum('DROP', true),
    criticalRefusals: sum('REFUSAL', true),
  };
}
