import type { MetricKey, RepeatRule } from '@/server/services/schemas/mapping';
import type { Sample } from '../trace';
import { AT, CELL, DL, METRICS, ROW, UL, type RowReader } from './row-reader';

/** Two rows that give one cell different loads at one time. */
export interface Conflict {
  readonly cell: string;
  readonly at: number;
  readonly rows: readonly [number, number];
}

const COMBINE: Record<RepeatRule, (held: number, next: number, count: number) => number> = {
  first: (held) => held,
  last: (_, next) => next,
  highest: (held, next) => Math.max(held, next),
  mean: (held, next, count) => held + (next - held) / count,
};

/** Makes one sample of all the sorted readings of a cell and time. One row may fill another's gaps. */
export class Repeats {
  conflict: Conflict | undefined;
  private readonly held: Float64Array;
  private readonly counts: Uint32Array;
  private isHolding = false;

  constructor(
    private readonly reader: RowReader,
    private readonly rule: RepeatRule = 'first',
  ) {
    this.held = new Float64Array(reader.reading.length);
    this.counts = new Uint32Array(reader.reading.length);
  }

  /** The samples that this batch completes. */
  fold(batch: Float64Array): Sample[] {
    const { held, counts } = this;
    const samples: Sample[] = [];
    for (let offset = 0; offset < batch.length; offset += held.length) {
      if (this.isHolding && batch[offset + AT] === held[AT] && batch[offset + CELL] === held[CELL]) {
        this.merge(batch, offset);
        continue;
      }
      if (this.isHolding) samples.push(this.sample());
      for (let field = 0; field < held.length; field += 1) {
        held[field] = batch[offset + field] ?? NaN;
        counts[field] = 1;
      }
      this.isHolding = true;
    }
    return samples;
  }

  finish(): Sample[] {
    return this.isHolding ? [this.sample()] : [];
  }

  private merge(batch: Float64Array, offset: number): void {
    const { held, counts } = this;
    const [first, row] = [held[ROW] ?? 0, batch[offset + ROW] ?? 0];
    for (let field: number = DL; field < held.length; field += 1) {
      const [before, next] = [held[field] ?? NaN, batch[offset + field] ?? NaN];
      if (Number.isNaN(before)) held[field] = next;
      else if (!Number.isNaN(next)) {
        if (field <= UL && before !== next)
          this.conflict ??= { cell: this.sample().cell, at: held[AT] ?? 0, rows: [first, row] };
        const count = (counts[field] = (counts[field] ?? 0) + 1);
        held[field] = COMBINE[this.rule](before, next, count);
      }
    }
    this.reader.skips.add('repeat', row, () => `"${this.sample().cell}" again, as in row ${first}`);
  }

  private measured(field: number): number | undefined {
    return Number.isNaN(this.held[field]) ? undefined : this.held[field];
  }

  private sample(): Sample {
    const { cells, metricKeys } = this.reader;
    const [at, cell] = [this.held[AT] ?? 0, cells[this.held[CELL] ?? 0] ?? ''];
    const [dlPct, ulPct] = [this.measured(DL), this.measured(UL)];
    let metrics: Partial<Record<MetricKey, number>> | undefined;
    metricKeys.forEach((key, index) => {
      const value = this.measured(METRICS + index);
      if (value !== undefined) (metrics ??= {})[key] = value;
    });
    return metrics ? { at, cell, dlPct, ulPct, metrics } : { at, cell, dlPct, ulPct };
  }
}
