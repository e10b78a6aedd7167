import { cellSchema, reportSchema, type Cell, type Metrics, type Result } from '@/server/engine';
import { storeCells } from '../cells';
import type { Context } from '../context';

const REPORTS_PER_CALL = 5_000;

export interface Measurement {
  readonly cell: string;
  readonly at: number;
  readonly dlPct?: number | undefined;
  readonly ulPct?: number | undefined;
  readonly metrics?: Metrics | undefined;
}

/** Until somebody has given it a capacity and chosen to enforce, it can harm nobody. */
function discoveredCell(id: string): Cell {
  return cellSchema.parse({ id, mode: 'observe' });
}

/** Adds those of the cells that are new, observing, and gives their names. */
export async function discoverCells(
  { runtime, actor }: Pick<Context, 'runtime' | 'actor'>,
  ids: readonly string[],
): Promise<string[]> {
  if (await runtime.read((network) => ids.every((id) => network.cells.has(id)))) return [];
  return runtime.change(async (network, tx) => {
    const unknown = [...new Set(ids)].filter((id) => !network.cells.has(id));
    const finish = await storeCells(network, tx, actor, unknown.map(discoveredCell), () => 'policy');
    return () => {
      finish();
      return unknown;
    };
  });
}

/**
 * Hands measurements to the engine, oldest first. It acts on each that is fresh and new; the others go to history
 * only. So offering one twice, or offering last week's, is harmless.
 */
export async function offerMeasurements(
  { runtime }: Pick<Context, 'runtime'>,
  measurements: readonly Measurement[],
): Promise<Result[]> {
  const reports = measurements
    .toSorted((a, b) => a.at - b.at)
    .map(({ cell, at, dlPct, ulPct, metrics }) =>
      reportSchema.parse({ op: 'report', cell, dlPct, ulPct, metrics, measuredAt: new Date(at).toISOString() }),
    );
  const results: Result[][] = [];
  for (let start = 0; start < reports.length; start += REPORTS_PER_CALL) {
    results.push(await runtime.submit(reports.slice(start, start + REPORTS_PER_CALL)));
  }
  return results.flat();
}
