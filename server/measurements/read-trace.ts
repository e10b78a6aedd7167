import { basename, parse as parsePath } from 'node:path';
import { InputError, plainMessages } from '@/lib/input-error';
import { nameSchema } from '@/server/engine';
import { readTextFile } from '@/server/files/text';
import { findColumns, isHeader, type Columns, type LoadColumn } from './columns';
import { readCsv, type Row } from './csv';
import { loadOf, type Sample, type Trace } from './trace';
import { parseLoad, parseTime, type Load } from './values';

interface Reading extends Sample {
  readonly line: number;
  readonly certain: boolean;
}

/** What Cyrillic, Chinese or broken UTF-8 turns into when it is taken for Windows-1252. */
const GARBLED = /[\u0080-\u00ff]{4}|[ÂÃ][\u0080-\u00bf]|\ufffd/;
const SUMMARY_ROW = /^(grand )?(total|sum|average|mean|max|min)s?:?$/i;

/** Reads a KPI file. Whatever it cannot know is an InputError that names the cause. */
export async function loadTrace(path: string): Promise<Trace> {
  const text = await readTextFile(path);
  return inContext(path, () => parseTrace(text, basename(path)));
}

export function parseTrace(text: string, file: string): Trace {
  if (text.trim() === '') throw new InputError('the file is empty');
  if (text.includes('\0') || text.trimStart().startsWith('<')) throw new InputError('this is not a CSV file');
  const table = readCsv(text, isHeader);
  if (!table) throw new InputError('found no header row with a time column, such as "time,cell,dl_pct,ul_pct"');

  const { header } = table;
  const columns = findColumns(header);
  // Files that were joined end to end repeat their header.
  const rows = table.rows.filter(({ fields }) => fields.some((field, index) => field !== header[index]));
  const readings = rows.flatMap((row) =>
    inContext(`line ${row.line}`, () => readRow(row, header, columns, parsePath(file).name)),
  );
  checkUnit(readings);

  const samples = withoutRepeats(readings, columns);
  const [first, last] = [samples[0], samples.at(-1)];
  if (!first || !last) throw new InputError('no row has a load');
  const cells = [...new Set(samples.map(({ cell }) => cell))].sort();
  cells.forEach(checkCellName);
  return { file, cells, samples, from: first.at, to: last.at, skipped: rows.length - samples.length };
}

function inContext<Value>(place: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

function readRow({ line, fields }: Row, header: readonly string[], columns: Columns, soleCell: string): Reading[] {
  // A stray delimiter shifts every later value into the wrong column.
  if (fields.slice(header.length).some(Boolean)) {
    throw new InputError(`it has ${fields.length} fields, and the header has ${header.length}`);
  }
  if (columns.time.some(({ index }) => SUMMARY_ROW.test(fields[index] ?? ''))) return [];
  const loadIn = (column: LoadColumn | undefined): Load | undefined =>
    column && parseLoad(fields[column.index] ?? '', column);
  const [dl, ul] = [loadIn(columns.dl), loadIn(columns.ul)];
  if (!dl && !ul) return [];

  const at = parseTime(columns.time.map(({ index }) => fields[index]).join(' '));
  const cell = columns.cell ? (fields[columns.cell.index] ?? '').normalize() : soleCell.trim();
  if (columns.cell && !cell) throw new InputError(`${columns.cell.name} is empty`);
  return [{ line, at, cell, dlPct: dl?.pct, ulPct: ul?.pct, certain: dl?.certain !== false && ul?.certain !== false }];
}

function checkCellName(cell: string): void {
  const fault = GARBLED.test(cell)
    ? 'looks garbled: save the file as UTF-8'
    : nameSchema.safeParse(cell, { error: plainMessages }).error?.issues[0]?.message;
  if (fault) throw new InputError(`the cell name ${JSON.stringify(cell)} ${fault}`);
}

function checkUnit(readings: readonly Reading[]): void {
  const doubtful = readings.filter(({ certain }) => !certain).map(loadOf);
  if (doubtful.every((load) => load <= 1) && doubtful.some((load) => load > 0)) {
    throw new InputError(
      'no load is above 1, so they could be shares or percentages. ' +
        'For shares from 0 to 1, name the columns rb_down and rb_up; for percentages, RRU.PrbTotDl and RRU.PrbTotUl',
    );
  }
}

/** Sorts by time, then cell. A row may repeat another, but not contradict it. */
function withoutRepeats(readings: readonly Reading[], columns: Columns): Sample[] {
  const sorted = readings.toSorted((a, b) => a.at - b.at || Number(a.cell > b.cell) - Number(a.cell < b.cell));
  return sorted.flatMap(({ line, at, cell, dlPct, ulPct }, index) => {
    const before = sorted[index - 1];
    if (before?.at !== at || before.cell !== cell) return [{ at, cell, dlPct, ulPct }];
    if (before.dlPct === dlPct && before.ulPct === ulPct) return [];
    const hint = columns.cell ? '' : '. If the file holds several cells, name their column "cell"';
    throw new InputError(`lines ${before.line} and ${line} give "${cell}" different loads at the same time${hint}`);
  });
}
