import { explainUnrelieved, type Cell, type CellState, type Load, type Usage } from '@/server/engine';
import type { Context } from '../context';

export interface CellSummary extends Cell {
  readonly level: number;
  readonly levelSince: number | null;
  /** Null until the cell first reports. */
  readonly load: Load | null;
  /** Its last report is too old to be trusted. */
  readonly silent: boolean;
  /** Why shedding fell short at the last report, in words. */
  readonly unrelieved: string | null;
  readonly usage: Usage;
}

const byName = new Intl.Collator('en', { numeric: true });

export function summariseCell({ runtime, silentAfterMs }: Context, cell: CellState): CellSummary {
  const { level, levelSince, load, unrelieved, stuckAtLevel } = cell.congestion;
  return {
    ...cell.config,
    level,
    levelSince,
    load,
    silent: load !== null && runtime.now() - load.at > silentAfterMs,
    unrelieved: unrelieved && explainUnrelieved(unrelieved, stuckAtLevel ?? level),
    usage: { ...cell.usage },
  };
}

export async function listCells(context: Context): Promise<CellSummary[]> {
  const cells = await context.runtime.read((network) =>
    [...network.cells.values()].map((cell) => summariseCell(context, cell)),
  );
  return cells.sort((a, b) => byName.compare(a.id, b.id));
}
