import { setImmediate } from 'node:timers/promises';
import type { ReadOptions } from '@/server/files/bytes';
import type { Mapping } from '@/server/services/schemas/mapping';
import type { Grid } from '../formats/grid';
import type { Sample } from '../trace';
import { Repeats } from './repeats';
import { RowReader } from './row-reader';
import { Sorter } from './sorter';

/** Reports a step's progress as the stretch of the whole from `from` to `to`. */
export function stretch({ signal, onProgress }: ReadOptions, from: number, to: number): ReadOptions {
  return { signal, onProgress: (share) => onProgress?.(from + share * (to - from)) };
}

/** One reading of a file's rows under one mapping. */
export class Pass {
  readonly reader: RowReader;
  readonly sorter: Sorter;
  readonly repeats: Repeats;

  constructor(
    private readonly grid: Grid,
    mapping: Mapping,
    fileName: string,
  ) {
    this.reader = new RowReader(grid, mapping, fileName);
    this.sorter = new Sorter(this.reader.reading.length);
    this.repeats = new Repeats(this.reader, mapping.repeats);
  }

  /** In order of time. Nothing comes until every row is read. */
  async *samples(extent: 'head' | 'whole', options: ReadOptions): AsyncIterable<Sample[]> {
    const { grid, reader, sorter, repeats } = this;
    try {
      for await (const rows of extent === 'head'
        ? [grid.head]
        : grid.rows(reader.columns(), stretch(options, 0, 0.5))) {
        for (const row of rows) if (reader.read(row) && sorter.add(reader.reading)) await sorter.spill();
      }
      let done = 0;
      for await (const batch of sorter.sorted()) {
        await setImmediate();
        options.signal?.throwIfAborted();
        const samples = repeats.fold(batch);
        done += batch.length / reader.reading.length;
        if (done === sorter.count) samples.push(...repeats.finish());
        if (samples.length > 0) yield samples;
        options.onProgress?.(0.5 + done / sorter.count / 2);
      }
    } finally {
      await sorter.close();
    }
  }
}
