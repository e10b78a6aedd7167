import type { ReadOptions } from '@/server/files/bytes';
import { checkWidth, fold, tidy, TITLE_ROWS, type SheetRow } from '@/server/files/rows';
import { columnLetters } from '@/server/files/table';
import type { FileFormat, Mapping, Question } from '@/server/services/schemas/mapping';
import { isNamedAsCell, isNamedAsTime } from '../names/keys';
import { loadCandidates } from '../names/loads';
import { wordsOf, type Heading } from '../names/words';
import { parseStamp } from '../values/stamps';

/** A cell is undefined where the row does not carry that column at all. */
export interface Row {
  readonly number: number;
  readonly cells: readonly (string | undefined)[];
}

/** What is known of a file before its rows are read. */
export interface Outline {
  readonly format: FileFormat;
  readonly headings: readonly Heading[];
  /** The first rows, on which to try a mapping. */
  readonly head: readonly Row[];
  /** What stands above the header. */
  readonly title: string;
  readonly delimiter?: string;
  readonly sheets?: readonly string[];
  readonly questions?: readonly Question[];
  /** What the format has settled, which may grow as rows are read. */
  settled(): { mapping: Mapping; notes: readonly string[] };
}

/** A file of any format, as named columns and rows of text. */
export interface Grid extends Outline {
  /** Rows need hold only the `wanted` columns, and those that carry none of the `loads` may be left out. */
  rows(
    columns: { wanted: readonly number[]; loads: readonly number[] },
    options: ReadOptions,
  ): AsyncIterable<readonly Row[]>;
  close?(): Promise<void>;
}

export interface Header extends Pick<Grid, 'headings' | 'head' | 'title'> {
  readonly number: number;
  readonly score: number;
  readonly hasLoad: boolean;
}

export const HEAD_ROWS = 1_000;
const EXAMPLES = 5;

export function toHeading(name: string, examples: readonly string[] = []): Heading {
  return { name, examples, words: wordsOf(name) };
}

function isValue(cell: string): boolean {
  return /^[-\d.,%]+$/.test(cell) || parseStamp(cell) !== undefined;
}

function holdsLoad(headings: readonly Heading[]): boolean {
  return loadCandidates(headings, 'dl').length + loadCandidates(headings, 'ul').length > 0;
}

/** A header names the kinds of column that are needed, holds no values, and is wider than a title. */
function scoreAsHeader({ cells }: SheetRow, given: Mapping): number {
  const names = cells.map(tidy).filter(Boolean);
  const values = names.filter(isValue).length;
  if (names.length < 2 || values === names.length) return -Infinity;
  const headings = names.map((name) => toHeading(name));
  const mapped = [given.time, given.dl?.columns?.[0], given.ul?.columns?.[0]].flatMap((name) =>
    name ? fold(name) : [],
  );
  const kinds = [
    headings.some(isNamedAsTime),
    headings.some(isNamedAsCell),
    holdsLoad(headings),
    names.some((name) => mapped.includes(fold(name))),
  ];
  return kinds.filter(Boolean).length - (values > 0 ? 1.5 : 0) + (2 * names.length) / (names.length + 4);
}

function namesOf({ cells }: SheetRow): string[] {
  const names = cells.map((cell) => tidy(cell).normalize().replace(/\s+/g, ' ').slice(0, 280));
  const uses = new Map<string, number>();
  return names.slice(0, names.findLastIndex(Boolean) + 1).map((name, column) => {
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    if (name === '') return `Column ${columnLetters(column)}`;
    return use > 1 ? `${name} (${use})` : name;
  });
}

/** Finds the header among a table's first rows. */
export function findHeader(rows: readonly SheetRow[], given: Mapping): Header | undefined {
  const filled = rows.filter(({ cells }) => cells.some((cell) => cell.trim()));
  const top = filled.slice(0, TITLE_ROWS);
  for (const { cells } of top) checkWidth(cells.findLastIndex(Boolean) + 1);
  // A header stands above the data, so the search ends at the first rows that are mostly values.
  const isData = ({ cells }: SheetRow): boolean => cells.length > 20 && 2 * cells.filter(isValue).length > cells.length;
  const end = top.findIndex((row, index) => index > 0 && isData(row));
  const scores = top.slice(0, end < 0 ? undefined : end).map((row) => scoreAsHeader(row, given));
  const score = Math.max(...scores);
  const index = scores.indexOf(score);
  const header = top[index];
  if (!header || score === -Infinity) return undefined;

  const head = filled.slice(index + 1);
  const headings = namesOf(header).map((name, column) => {
    const values = new Set(head.slice(0, 200).map(({ cells }) => cells[column]?.trim() ?? ''));
    return toHeading(
      name,
      [...values]
        .filter(Boolean)
        .slice(0, EXAMPLES)
        .map((value) => tidy(value).slice(0, 80)),
    );
  });
  const title = top
    .slice(0, index)
    .flatMap(({ cells }) => cells)
    .join(' ');
  return { number: header.number, score, hasLoad: holdsLoad(headings), headings, head, title };
}

export async function* rowsBelow(header: number, batches: AsyncIterable<SheetRow[]>): AsyncIterable<SheetRow[]> {
  for await (const rows of batches) {
    yield (rows[0]?.number ?? 0) > header ? rows : rows.filter(({ number }) => number > header);
  }
}
