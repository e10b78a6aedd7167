import { basename } from 'node:path';
import { InputError } from '@/lib/input-error';
import { refuseQuestions, type Mapping } from '@/server/services/schemas/mapping';
import { readSamples } from './samples';
import { surveyFile } from './survey';
import type { Sample, Trace } from './trace';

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
