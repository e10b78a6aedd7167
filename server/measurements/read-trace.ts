import { basename } from 'node:path';
import { InputError } from '@/lib/input-error';
import { RowSplitter } from '@/server/files/rows';
import { refuseQuestions, type Mapping } from '@/server/services/schemas/mapping';
import { findDelimitedHeader } from './formats/delimited';
import type { Outline } from './formats/grid';
import { Repeats } from './reading/repeats';
import { RowReader } from './reading/row-reader';
import { readSamples } from './samples';
import { surveyFile } from './survey';
import type { Sample, Trace } from './trace';
import { understand } from './understanding';

function toTrace(file: string, samples: Sample[], skipped: number): Trace {
  samples.sort((a, b) => a.at - b.at || Number(a.cell > b.cell) - Number(a.cell < b.cell));
  const cells = [...new Set(samples.map(({ cell }) => cell))].sort();
  return { file, cells, samples, from: samples[0]?.at ?? 0, to: samples.at(-1)?.at ?? 0, skipped };
}

/** Reads a whole file into memory. Whatever it cannot know is an InputError that names the cause and the flag. */
export async function loadTrace(path: string, given: Mapping = {}): Promise<Trace> {
  const file = { path, name: basename(path) };
  const survey = await surveyFile(file, given).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  });
  refuseQuestions(survey, path);
  const samples: Sample[] = [];
  for await (const batch of readSamples(file, survey.mapping)) samples.push(...batch);
  return toTrace(file.name, samples, survey.skipped);
}

/** A trace from CSV that is written in code: loads in percent, times year first, and no repeats. */
export function parseTrace(text: string, file: string): Trace {
  const header = findDelimitedHeader(text, true, {});
  const grid: Outline = { ...header, format: 'csv', settled: () => ({ mapping: {}, notes: [] }) };
  const reader = new RowReader(grid, understand(grid, file, {}).working, file);
  const repeats = new Repeats(reader);
  const rows = new RowSplitter(header.delimiter).split(text, true).slice(header.number);
  const samples = [
    ...rows.flatMap((row) => (reader.read(row) ? repeats.fold(reader.reading) : [])),
    ...repeats.finish(),
  ];
  return toTrace(file, samples, rows.length - samples.length);
}
