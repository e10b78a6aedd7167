import { z } from 'zod';
import { formatCount, plural } from '@/lib/units';
import { METRICS } from '@/server/engine/schemas/metrics';
import {
  DATE_ORDER_LABELS,
  METRIC_KEYS,
  reusableMapping,
  type FileFormat,
  type Mapping,
  type Quantity,
  type Survey,
} from './mapping';

export const MAX_UPLOAD_MIB = 512;
export const TOO_LARGE = `The file is larger than ${MAX_UPLOAD_MIB} MiB. Gzip it, or split it.`;
export const SIMULATED_SERVER =
  'This server runs a simulation, and simulated and real data never share a database. To import, start Headroom without --demo or --replay.';

/** A file is `refused` for a fault of its own; an import has `failed` for one of the server's. */
export const IMPORT_STATES = ['waiting', 'running', 'done', 'refused', 'failed', 'cancelled'] as const;
export type ImportState = (typeof IMPORT_STATES)[number];

export function isUnderWay(state: ImportState): boolean {
  return state === 'waiting' || state === 'running';
}

export const ORIGINS = ['console', 'api', 'folder'] as const;
export type Origin = (typeof ORIGINS)[number];

export const importIdSchema = z.int32().positive();

/** Postgres stores neither NUL nor a lone surrogate, and other control characters would steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}]/gu, ' ');
}

export const fileNameSchema = z.string().overwrite(printable).trim().min(1).max(1_000);

/** The part of a survey that an import keeps. */
export interface Reading extends Omit<Survey, 'cells' | 'columns' | 'series' | 'sheets'> {
  readonly cells: number;
  /** The name of the file from which the mapping was saved, where a saved one was used. */
  readonly savedFrom: string | null;
}

export function readingOf({ cells, columns, series, sheets, ...rest }: Survey, savedFrom: string | null): Reading {
  return { ...rest, cells: cells.length, savedFrom };
}

/** Each by its busier direction. */
export interface CellLoad {
  readonly cell: string;
  readonly samples: number;
  readonly peakPct: number;
  readonly meanPct: number;
}

export interface Outcome {
  readonly added: number;
  readonly alreadyStored: number;
  /** Of those already stored, how many the file disagrees with. */
  readonly differing: number;
}

export function describeOutcome({ added, alreadyStored, differing }: Outcome): string {
  const known = `${plural(alreadyStored, 'sample was', 'samples were')} already stored.`;
  return [
    added === 0 ? `Nothing was added: ${known}` : `Added ${plural(added, 'sample')}.`,
    added > 0 && alreadyStored > 0 && known,
    differing > 0 && `The file disagrees with ${formatCount(differing)} of them; the stored values were kept.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/**
 * What holds for other files with the same columns. A day or a cell's name never does, and what was only worked out
 * about the text is better worked out again.
 */
export function reusable(understood: Mapping, given: Mapping): Mapping {
  const { cellName, encoding, decimal, sheet, ...rest } = reusableMapping(understood);
  const chosen = (['encoding', 'decimal', 'sheet'] as const).filter((key) => given[key] !== undefined);
  return { ...rest, ...Object.fromEntries(chosen.map((key) => [key, given[key]])) };
}

const FORMAT_LABELS: Record<FileFormat, string> = { csv: 'CSV', tsv: 'TSV', xlsx: 'Excel', 'pm-xml': '3GPP PM XML' };
const UNIT_WORDS = {
  percent: ', as percent',
  share: ', as a share of 1',
  permille: ', in tenths of a percent',
  count: '',
};

export function describeFormat({ format, gzipped }: Pick<Survey, 'format' | 'gzipped'>): string {
  return FORMAT_LABELS[format] + (gzipped ? ', gzipped' : '');
}

function quoted(columns: readonly (string | undefined)[], joint: string): string {
  return columns.flatMap((column) => (column === undefined ? [] : [`"${column}"`])).join(joint);
}

function describeQuantity({ columns = [], unit, total }: Quantity = {}): string {
  if (columns.length === 0) return '';
  const sum = quoted(columns, ' + ');
  if (total !== undefined) return `${sum} out of ${typeof total === 'number' ? total : `"${total}"`}`;
  return unit ? sum + UNIT_WORDS[unit] : sum;
}

export function describeMapping(mapping: Mapping): [label: string, text: string][] {
  const { sheet, date, time, day, dateOrder, timeZone, cell = [], cellName, dl, ul, metrics } = mapping;
  const order = dateOrder && DATE_ORDER_LABELS[dateOrder].toLowerCase();
  const parts: [string, string][] = [
    ['Sheet', sheet ?? ''],
    ['Time', [quoted([date, time], ' and '), day && `on ${day}`, order].filter(Boolean).join(', ')],
    ['Time zone', timeZone ?? ''],
    ['Cell', quoted(cell, ' / ') || (cellName ? `One cell, named ${cellName}` : '')],
    ['Downlink', describeQuantity(dl)],
    ['Uplink', describeQuantity(ul)],
    ...METRIC_KEYS.map((key): [string, string] => [METRICS[key].name, describeQuantity(metrics?.[key])]),
  ];
  return parts.filter(([, text]) => text !== '');
}
