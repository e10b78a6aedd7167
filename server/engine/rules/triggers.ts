import type { Breach, Metrics } from '../schemas/metrics';
import type { LevelRow } from '../schemas/policy';
import { peakOf, type CellState } from '../state/model';

/** The breaches that take a cell into a level, or keep it there; undefined if too few. An unreported metric is none. */
export function breachesOf(
  { triggers }: LevelRow,
  metrics: Metrics | undefined,
  side: 'enter' | 'exit',
): Breach[] | undefined {
  if (!triggers || !metrics) return undefined;
  const breaches = triggers.thresholds.flatMap(({ metric, enter, exit = enter }) => {
    const value = metrics[metric];
    if (value === undefined || value < (side === 'enter' ? enter : exit)) return [];
    return [{ metric, value, threshold: value >= enter ? enter : exit }];
  });
  return breaches.length >= (triggers.match === 'ALL' ? triggers.thresholds.length : 1) ? breaches : undefined;
}

export interface Reading {
  readonly loadPct: number;
  readonly metrics: Metrics | undefined;
}

export function entersLevel(row: LevelRow, { loadPct, metrics }: Reading): boolean {
  return loadPct >= row.enterPct || breachesOf(row, metrics, 'enter') !== undefined;
}

export function keepsLevel(row: LevelRow, { loadPct, metrics }: Reading): boolean {
  return loadPct >= row.exitPct || breachesOf(row, metrics, 'exit') !== undefined;
}

/** The breaches behind a cell's present level, where its load alone would not have put it there. */
export function breachesHolding({ congestion: { level, load }, rulebook }: CellState): Breach[] | undefined {
  const row = load?.metrics && rulebook.findLevel(level);
  return row && peakOf(load).pct < row.enterPct ? breachesOf(row, load.metrics, 'exit') : undefined;
}
