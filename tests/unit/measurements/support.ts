import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readSamples, surveyFile, type MeasurementFile, type Sample } from '@/server/measurements';
import type { Mapping } from '@/server/services/schemas/mapping';
import { scratchFolder } from '../../support/scratch';

export const EIGHT = Date.UTC(2026, 2, 10, 8);
export const HOUR = 3_600_000;

export type Content = string[] | string | Uint8Array;

export function fileOf(content: Content, name = 'North.csv'): MeasurementFile {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, Array.isArray(content) ? content.join('\n') : content);
  return { path, name };
}

export const survey = (content: Content, mapping: Mapping = {}) => surveyFile(fileOf(content), mapping);

/** Reads a file that must raise no question. */
export async function readFile(file: MeasurementFile, mapping: Mapping = {}) {
  const found = await surveyFile(file, mapping);
  expect(found.questions).toEqual([]);
  const samples: Sample[] = [];
  for await (const batch of readSamples(file, found.mapping)) samples.push(...batch);
  expect(samples.length).toBe(found.samples);
  const skips = Object.fromEntries(found.skippedRows.map(({ reason, count }) => [reason, count]));
  return { ...found, samples, skips, loads: samples.map(({ dlPct }) => dlPct), times: samples.map(({ at }) => at) };
}

export const read = (content: Content, mapping: Mapping = {}) => readFile(fileOf(content), mapping);
