import { InputError, type FieldFault } from '@/lib/input-error';
import { DELIMITERS, fold, LINE_BREAK, RowSplitter, splitLine, tidy, TITLE_ROWS, type SheetRow } from './rows';

export type { SheetRow };

/** Which column a heading stands for, if any. */
export type ColumnFinder<Key extends string> = (heading: string) => Key | undefined;

export interface Table<Key extends string> {
  readonly delimiter: string;
  readonly header: SheetRow;
  /** One for each cell of the header. */
  readonly keys: readonly (Key | undefined)[];
  readonly rows: readonly SheetRow[];
}

const WORKBOOK = /^(PK\p{Cc}{2}|ÐÏ\p{Cc})/u;

/** Matches headings whatever their case, spacing and punctuation, and with or without a unit in brackets. */
export function columnFinder<Key extends string>(spellings: Record<Key, readonly string[]>): ColumnFinder<Key> {
  const keys = Object.keys(spellings) as Key[];
  const known = new Map(keys.flatMap((key) => [key, ...spellings[key]].map((name) => [fold(name), key] as const)));
  return (heading) => known.get(fold(heading)) ?? known.get(fold(heading.replace(/[([].*/, '')));
}

/** Splits text into rows of trimmed cells. In a block that is placed by position, a blank row holds its place. */
export function splitRows(text: string, delimiter: string, { firstNumber = 1, keepBlank = false } = {}): SheetRow[] {
  return new RowSplitter(delimiter, firstNumber)
    .split(text, true)
    .map(({ number, cells }) => ({ number, cells: cells.map(tidy) }))
    .filter(({ cells }) => keepBlank || cells.some(Boolean));
}

/**
 * Finds the line and the delimiter that name most columns, and at least `minColumns`. That passes over titles and
 * `sep=`. Remarks that start with `#`, and repeats of the header, are left out of the rows.
 */
export function readTable<Key extends string>(
  text: string,
  findColumn: ColumnFinder<Key>,
  minColumns = 2,
): Table<Key> | undefined {
  if (WORKBOOK.test(text)) throw new InputError('This is a workbook or an archive. Save the sheet as CSV.');
  const lines = text.split(LINE_BREAK);
  const [best] = lines
    .slice(0, TITLE_ROWS)
    .flatMap((line, index) => DELIMITERS.flatMap((delimiter) => asHeader(line, index + 1, delimiter, findColumn)))
    .sort((a, b) => countColumns(b) - countColumns(a));
  if (!best || countColumns(best) < minColumns) return undefined;

  const { header, delimiter } = best;
  const body = lines.slice(header.number).join('\n');
  const rows = splitRows(body, delimiter, { firstNumber: header.number + 1 }).filter(
    ({ cells }) => !/^(#(\s|$)|```)/.test(cells[0] ?? '') && cells.join() !== header.cells.join(),
  );
  return { ...best, rows };
}

function countColumns({ keys }: Pick<Table<string>, 'keys'>): number {
  return new Set(keys.filter(Boolean)).size;
}

function asHeader<Key extends string>(
  line: string,
  number: number,
  delimiter: string,
  findColumn: ColumnFinder<Key>,
): Omit<Table<Key>, 'rows'>[] {
  const cells = splitLine(line, delimiter)?.map(tidy);
  return cells ? [{ delimiter, header: { number, cells }, keys: cells.map(findColumn) }] : [];
}

/** "Row 4, column C (enterPct)". */
export function placeOf({ header }: Pick<Table<string>, 'header'>, row: SheetRow, column: number): string {
  const heading = row === header ? undefined : header.cells[column];
  return `Row ${row.number}, column ${columnLetters(column)}${heading ? ` (${heading})` : ''}`;
}

export function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

/** A column that is given twice, and cells beyond the last heading, which mean that a row has slipped. */
export function shapeFaults(table: Table<string>): FieldFault[] {
  const { header, keys, rows } = table;
  const repeats = keys.flatMap((key, column) =>
    key && keys.indexOf(key) < column
      ? [{ field: placeOf(table, header, column), message: `repeats column ${columnLetters(keys.indexOf(key))}` }]
      : [],
  );
  const width = header.cells.findLastIndex(Boolean) + 1;
  const overflows = rows.flatMap((row) => {
    const column = row.cells.findIndex((cell, index) => cell !== '' && index >= width);
    return column < 0 ? [] : [{ field: placeOf(table, row, column), message: 'lies beyond the last column' }];
  });
  return [...repeats, ...overflows];
}

/** Where semicolons part the cells, the decimal mark may be either, and "1.100" a thousand times "1,100". */
export function isAmbiguousNumber({ delimiter }: Pick<Table<string>, 'delimiter'>, cell: string): boolean {
  return delimiter === ';' && /^[1-9]\d{0,2}[.,]\d{3}(?!\d)/.test(cell);
}
