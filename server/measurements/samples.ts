import { InputError } from '@/lib/input-error';
import { openBytes, type ReadOptions } from '@/server/files/bytes';
import type { Mapping } from '@/server/services/schemas/mapping';
import { openGrid } from './formats/open';
import { Pass } from './reading/pass';
import type { MeasurementFile, Sample } from './trace';
import { understand } from './understanding';

/**
 * Reads a file under the mapping of a survey that had no questions. Samples come in order of time, in batches of
 * some 5,000, one at most for each cell and time.
 */
export async function* readSamples(
  { path, name }: MeasurementFile,
  mapping: Mapping,
  options: ReadOptions = {},
): AsyncIterable<Sample[]> {
  const grid = await openGrid(await openBytes(path), mapping, { signal: options.signal });
  try {
    const [question] = understand(grid, name, mapping).questions;
    if (question) throw new InputError(question.cause);
    const loads = [mapping.dl, mapping.ul].filter((load) => load?.columns?.length);
    if (!mapping.time || loads.length === 0 || loads.some((load) => !load?.unit)) {
      throw new InputError('the mapping does not say where the time and the load are, and in what unit');
    }
    const pass = new Pass(grid, mapping, name);
    let isFirst = true;
    for await (const samples of pass.samples('whole', options)) {
      // Rather than guess, stop at an answer that is missing. Only a conflict can turn up after the first batch.
      const seen = { ...pass.reader.evidence, conflict: pass.repeats.conflict };
      const [open] =
        isFirst || (seen.conflict && !mapping.repeats) ? understand(grid, name, mapping, seen).questions : [];
      if (open) throw new InputError(open.cause);
      isFirst = false;
      yield samples;
    }
  } finally {
    await grid.close?.();
  }
}
