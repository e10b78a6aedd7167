import type { Cell, Metrics, Rates } from '@/server/engine';

/** What subscribers would use if the network let them. */
export interface Demand extends Rates {
  /** Up to 1, traffic leans to the better tiers, which only the higher levels reach; down to -1, to the cheapest. */
  readonly affluence: number;
}

/** What goes into a report. The engine models a direction that is left out. */
export interface Reading {
  readonly dlPct?: number | undefined;
  readonly ulPct?: number | undefined;
  readonly metrics?: Metrics | undefined;
}

/** The story that a simulation plays: a town's day, a measured trace, a stadium filling. Times are simulated. */
export interface Workload {
  /** How often each cell's traffic is steered and its readings are taken. */
  readonly stepMs: number;
  /** Whether traffic keeps close to each step's demand, rather than drifting after it by arrivals and departures. */
  readonly exact: boolean;
  demandOf(cell: Cell, at: number): Demand;
  /** One report goes out for each. Without this, a cell reports its modelled load at every step. */
  readingsOf?(cell: Cell, at: number): readonly Reading[];
}

export function shareOf(capacity: Rates, dlPct: number, ulPct: number): Rates {
  return { dlKbps: (capacity.dlKbps * dlPct) / 100, ulKbps: (capacity.ulKbps * ulPct) / 100 };
}
