import type { FileHandle } from 'node:fs/promises';
import TinyQueue from 'tinyqueue';
import { openScratchFile } from '@/server/files/bytes';
import { AT, CELL } from './row-reader';

const RUN_READINGS = 131_072;
const BATCH_READINGS = 5_000;

/** A sorted stretch of the scratch file, and the part of it that is in memory. */
interface Run {
  readonly index: number;
  readonly end: number;
  position: number;
  values: Float64Array;
  offset: number;
}

function compare(a: Float64Array, aOffset: number, b: Float64Array, bOffset: number): number {
  return (a[aOffset + AT] ?? 0) - (b[bOffset + AT] ?? 0) || (a[aOffset + CELL] ?? 0) - (b[bOffset + CELL] ?? 0);
}

function copy(from: Float64Array, offset: number, to: Float64Array, target: number, width: number): void {
  for (let field = 0; field < width; field += 1) to[target + field] = from[offset + field] ?? NaN;
}

/**
 * Sorts readings by time and cell, keeping the file's order among equals. It spills to disk, so that repeats are
 * found exactly, wherever they lie, in the same memory for any number of rows.
 */
export class Sorter {
  count = 0;
  from = Infinity;
  to = -Infinity;
  private readonly pending: Float64Array;
  private used = 0;
  private readonly runs: Run[] = [];
  private scratch: FileHandle | undefined;

  constructor(
    private readonly width: number,
    private readonly runReadings = RUN_READINGS,
  ) {
    this.pending = new Float64Array(width * runReadings);
  }

  /** Returns whether `spill` must come before the next reading. */
  add(reading: Float64Array): boolean {
    copy(reading, 0, this.pending, this.used, this.width);
    this.used += this.width;
    this.count += 1;
    this.from = Math.min(this.from, reading[AT] ?? Infinity);
    this.to = Math.max(this.to, reading[AT] ?? -Infinity);
    return this.used === this.pending.length;
  }

  async spill(): Promise<void> {
    const values = this.takeSorted();
    const position = this.runs.at(-1)?.end ?? 0;
    this.scratch ??= await openScratchFile();
    await this.scratch.appendFile(new Uint8Array(values.buffer));
    this.runs.push({
      index: this.runs.length,
      position,
      end: position + values.byteLength,
      values: new Float64Array(),
      offset: 0,
    });
  }

  /** Batches of readings, end to end. */
  async *sorted(): AsyncIterable<Float64Array> {
    const { width, runs } = this;
    for (const run of runs) await this.refill(run);
    const last = { index: runs.length, position: 0, end: 0, values: this.takeSorted(), offset: 0 };
    const queue = new TinyQueue<Run>(
      [...runs, last].filter(({ values }) => values.length > 0),
      (a, b) => compare(a.values, a.offset, b.values, b.offset) || a.index - b.index,
    );
    while (queue.length > 0) {
      const batch = new Float64Array(width * BATCH_READINGS);
      let filled = 0;
      for (let run; filled < batch.length && (run = queue.pop()); filled += width) {
        copy(run.values, run.offset, batch, filled, width);
        run.offset += width;
        if (run.offset === run.values.length) await this.refill(run);
        if (run.values.length > 0) queue.push(run);
      }
      yield batch.subarray(0, filled);
    }
  }

  async close(): Promise<void> {
    await this.scratch?.close();
  }

  private takeSorted(): Float64Array {
    const { pending, width, used } = this;
    const offsets = Array.from({ length: used / width }, (_, index) => index * width);
    const values = new Float64Array(used);
    offsets
      .sort((a, b) => compare(pending, a, pending, b))
      .forEach((offset, index) => copy(pending, offset, values, index * width, width));
    this.used = 0;
    return values;
  }

  /** The runs share one run's worth of memory. */
  private async refill(run: Run): Promise<void> {
    const share = this.width * Math.ceil(this.runReadings / Math.max(1, this.runs.length));
    const values = new Float64Array(Math.min(share, (run.end - run.position) / Float64Array.BYTES_PER_ELEMENT));
    if (values.length > 0) await this.scratch?.read(values, 0, values.byteLength, run.position);
    Object.assign(run, { values, offset: 0, position: run.position + values.byteLength });
  }
}
