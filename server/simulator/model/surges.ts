import type { Cell } from '@/server/engine';
import { MINUTE } from './agenda';
import { ease } from './random';
import type { Demand } from './workload';

/** Enough that what the second shipped level spares still fills the cell. */
const SURGE_DEMAND = 1.35;
export const SURGE_AFFLUENCE = 1;
export const SURGE_MS = 4 * MINUTE;
/** The last part of a surge, in which the crowd thins. */
const FADING = 0.4;

/** Crowds that come on top of a workload. */
export class Surges {
  private readonly byCell = new Map<string, { readonly until: number; readonly lengthMs: number }>();

  start(cell: string, now: number, lengthMs: number): void {
    this.byCell.set(cell, { until: now + lengthMs, lengthMs });
  }

  cellsAt(now: number): string[] {
    for (const [cell, { until }] of this.byCell) if (until <= now) this.byCell.delete(cell);
    return [...this.byCell.keys()];
  }

  /** The demand with its crowd; undefined where there is none. */
  raise(demand: Demand, cell: Cell, now: number): Demand | undefined {
    const surge = this.byCell.get(cell.id);
    if (!surge || surge.until <= now) return undefined;
    const strength = ease((surge.until - now) / (FADING * surge.lengthMs));
    return {
      ...demand,
      dlKbps: demand.dlKbps + strength * Math.max(0, SURGE_DEMAND * cell.dlKbps - demand.dlKbps),
      affluence: Math.max(demand.affluence, strength * SURGE_AFFLUENCE),
    };
  }
}
