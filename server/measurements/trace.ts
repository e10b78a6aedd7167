import type { MetricKey } from '@/server/services/schemas/mapping';

/** One cell's measured load at one time. A direction that was not measured is undefined, never 0; one at least is given. */
export interface Sample {
  readonly at: number;
  readonly cell: string;
  readonly dlPct: number | undefined;
  readonly ulPct: number | undefined;
  readonly metrics?: Partial<Record<MetricKey, number>>;
}

export interface MeasurementFile {
  readonly path: string;
  /** As its owner knows it. It names the cell of a file that has no cell column. */
  readonly name: string;
}

export interface Trace {
  /** The file's name, without its folder. */
  readonly file: string;
  readonly cells: readonly string[];
  /** In order of time, one at most for each cell and time. Never empty. */
  readonly samples: readonly Sample[];
  readonly from: number;
  readonly to: number;
  /** Rows that gave no load in either direction, were totals, or only repeated another. */
  readonly skipped: number;
}

/** The load of a sample's busier direction. */
export function loadOf({ dlPct = 0, ulPct = 0 }: Pick<Sample, 'dlPct' | 'ulPct'>): number {
  return Math.max(dlPct, ulPct);
}
