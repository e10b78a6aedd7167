import { compareNaturally } from '@/lib/natural-order';
import {
  breachesHolding,
  describeBreaches,
  explainUnrelieved,
  type Cell,
  type CellState,
  type Hold,
  type Load,
  type Network,
  type Usage,
} from '@/server/engine';
import type { Context } from '../context';

export interface CellSummary extends Cell {
  /** By its own mode, or by the switch over the whole network. */
  readonly observing: boolean;
  readonly level: number;
  /** The metrics that hold it at its level, in words, where its load alone would not. */
  readonly triggeredBy: string | null;
  readonly holds: readonly Hold[];
  readonly levelSince: number | null;
  /** Null until the cell first reports. */
  readonly load: Load | null;
  /** Its last report is too old to be trusted. */
  readonly silent: boolean;
  /** Why shedding fell short at the last report, in words. */
  readonly unrelieved: string | null;
  readonly usage: Usage;
}

export function byId(a: Pick<Cell, 'id'>, b: Pick<Cell, 'id'>): number {
  return compareNaturally(a.id, b.id);
}

export function hasFallenSilent({ congestion: { load } }: CellState, now: number, silentAfterMs: number): boolean {
  return load !== null && now - load.at > silentAfterMs;
}

export function summariseCell({ runtime, silentAfterMs }: Context, network: Network, cell: CellState): CellSummary {
  const { level, levelSince, load, unrelieved, stuckAtLevel, holds } = cell.congestion;
  const breaches = breachesHolding(cell);
  return {
    observing: network.isObserving(cell),
    level,
    triggeredBy: breaches ? describeBreaches(breaches) : null,
    holds,
    levelSince,
    load,
    silent: hasFallenSilent(cell, runtime.now(), silentAfterMs),
    unrelieved: unrelieved && explainUnrelieved(unrelieved, stuckAtLevel ?? level),
    usage: { ...cell.usage },
    ...cell.config,
  };
}

export async function listCells(context: Context): Promise<CellSummary[]> {
  const cells = await context.runtime.read((network) =>
    [...network.cells.values()].map((cell) => summariseCell(context, network, cell)),
  );
  return cells.sort(byId);
}
