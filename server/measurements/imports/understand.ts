import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@/lib/input-error';
import type { Understanding } from '@/server/services/measurements/imports-port';
import { patchMapping, type Mapping, type Survey } from '@/server/services/schemas/mapping';
import { surveyFile, type MeasurementFile } from '..';

interface Saved {
  readonly fingerprint: string;
  readonly fileName: string;
  readonly mapping: Mapping;
}

export interface SurveyTask {
  readonly file: MeasurementFile;
  readonly given: Mapping;
  readonly saved: readonly Saved[];
  /** Known once the file's columns have been seen. It stays that of the first look, whichever sheet is chosen later. */
  readonly fingerprint: string | undefined;
}

type Look = (mapping: Mapping) => Promise<Survey>;

/** Surveys a file, under the mapping that was saved for its columns if there is one. What is given wins over that. */
export async function understand(task: SurveyTask, onProgress: (share: number) => void): Promise<Understanding> {
  const { file, given } = task;
  const look: Look = (mapping) => surveyFile(file, mapping, { onProgress });
  const first = task.fingerprint === undefined ? await look(given) : undefined;
  const fingerprint = first ? await fingerprintOf(first, task, look) : task.fingerprint;
  const saved = task.saved.find((each) => each.fingerprint === fingerprint);
  if (!saved) return { survey: first ?? (await look(given)), chosen: given, fingerprint, savedFrom: null };

  const chosen = patchMapping(saved.mapping, given);
  const found = { chosen, fingerprint, savedFrom: saved.fileName };
  const agrees = first?.questions.length === 0 && isDeepStrictEqual(patchMapping(first.mapping, chosen), first.mapping);
  try {
    return { ...found, survey: agrees ? first : await look(chosen) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${error.message} (read with the mapping saved from ${saved.fileName})`);
  }
}

/** Some files show no columns until their sheet or encoding is known, which a saved mapping may know. */
async function fingerprintOf(first: Survey, { given, saved }: SurveyTask, look: Look): Promise<string | undefined> {
  if (first.columns.length > 0) return first.fingerprint;
  for (const { patch } of first.questions.flatMap(({ choices }) => choices)) {
    const knowing = saved.filter(({ mapping }) => isDeepStrictEqual(patchMapping(mapping, patch), mapping));
    const survey = knowing.length > 0 ? await look(patchMapping(given, patch)).catch(() => undefined) : undefined;
    if (knowing.some(({ fingerprint }) => fingerprint === survey?.fingerprint)) return survey?.fingerprint;
  }
  return undefined;
}
