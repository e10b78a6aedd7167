import type { CellEventRow } from '@/server/db/write-batch';
import type { Network, PolicyRef } from '@/server/engine';

export interface CriticalLoss {
  readonly at: number;
  readonly cell: string;
  readonly refused: boolean;
  readonly service: string;
}

/** Something that the engine did and stored. */
export type Fact = CellEventRow | CriticalLoss;

export interface CellStanding {
  readonly level: number;
  readonly lastReportAt: number | null;
  readonly observing: boolean;
  readonly policy: PolicyRef;
}

/** The network at one moment, as far as alarms care. */
export interface Standing {
  readonly now: number;
  readonly cells: ReadonlyMap<string, CellStanding>;
  readonly brakeEngagedAt: number | null;
  readonly maxDropsPerMinute: number | null;
}

export function standingOf(network: Network, now: number): Standing {
  const cells = new Map<string, CellStanding>();
  for (const [id, cell] of network.cells) {
    const { level, load } = cell.congestion;
    const observing = network.isObserving(cell);
    cells.set(id, { level, lastReportAt: load?.at ?? null, observing, policy: cell.rulebook.ref });
  }
  const { brake, controls } = network;
  return { now, cells, brakeEngagedAt: brake.engagedAt, maxDropsPerMinute: controls.maxDropsPerMinute };
}
