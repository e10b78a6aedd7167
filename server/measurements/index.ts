import { readTextFile } from '@/server/files/text';
import type { Mapping, Survey } from '@/server/services/schemas/mapping';
import { parseTrace } from './read-trace';
import type { MeasurementFile, ReadOptions, Sample } from './trace';

export type { MeasurementFile, ReadOptions, Sample } from './trace';

export async function surveyFile(
  file: MeasurementFile,
  mapping: Mapping = {},
  options: ReadOptions = {},
): Promise<Survey> {
  const { cells, samples, skipped, from, to } = parseTrace(await readTextFile(file.path), file.name);
  options.onProgress?.(1);
  const highest = (side: 'dlPct' | 'ulPct'): number => samples.reduce((max, each) => Math.max(max, each[side] ?? 0), 0);
  return {
    ...{ format: 'csv', gzipped: false, sheets: [], columns: [], fingerprint: '', mapping, questions: [], notes: [] },
    ...{ cells, from, to, periodSeconds: null, rows: samples.length + skipped, samples: samples.length, skipped },
    ...{ skippedRows: [], maxDlPct: highest('dlPct'), maxUlPct: highest('ulPct'), series: [] },
  };
}

/** In order of time, one at most for each cell and time. */
export async function* readSamples(
  file: MeasurementFile,
  _mapping: Mapping,
  options: ReadOptions = {},
): AsyncIterable<Sample[]> {
  yield [...parseTrace(await readTextFile(file.path), file.name).samples];
  options.onProgress?.(1);
}
