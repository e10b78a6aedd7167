import { unguardFormula } from '@/lib/csv';
import { InputError } from '@/lib/input-error';
import { formatCount } from '@/lib/units';
import { LIMITS } from './limits';

export interface SheetRow {
  /** As a spreadsheet numbers it. */
  readonly number: number;
  readonly cells: readonly string[];
}

export const DELIMITERS = [',', ';', '\t', '|'];
/** How far down a header is looked for. */
export const TITLE_ROWS = 50;
export const LINE_BREAK = /\r\n|\r|\n/;
const LINES_IN_A_CELL = 200;

/** Without what a person cannot see, and what keeps a spreadsheet from taking text for a formula or a number. */
export function tidy(cell: string): string {
  return unguardFormula(cell.replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, ''))
    .replace(/[\u00a0\u202f]/g, ' ')
    .trim()
    .replace(/^[\d.,%０-９．，％]+$/, (number) => number.normalize('NFKC'))
    .replace(/^="([^"]*)"$/, '$1');
}

/** A heading, whatever its case, spacing and punctuation. */
export function fold(heading: string): string {
  return heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');
}

function afterSpaces(line: string, from: number): number {
  let at = from;
  while (line[at] === ' ') at += 1;
  return at;
}

/** Undefined while a quotation is open. Marks that do not enclose a whole cell are part of its text. */
export function splitLine(line: string, delimiter: string): string[] | undefined {
  const cells: string[] = [];
  for (let start = 0; start <= line.length;) {
    const opening = afterSpaces(line, start);
    let closing = start;
    if (line[opening] === '"') {
      closing = line.indexOf('"', opening + 1);
      while (closing >= 0 && line[closing + 1] === '"') closing = line.indexOf('"', closing + 2);
      if (closing < 0) return undefined;
    }
    const next = line.indexOf(delimiter, closing);
    const end = next < 0 ? line.length : next;
    const isQuoted = closing > start && afterSpaces(line, closing + 1) === end;
    const cell = isQuoted ? line.slice(opening + 1, closing) : line.slice(start, end);
    cells.push(isQuoted && cell.includes('"') ? cell.replaceAll('""', '"') : cell);
    start = end + 1;
  }
  return cells;
}

/** Splits delimited text as it arrives. Cells are left untidied, since most of a large file's are never looked at. */
export class RowSplitter {
  private rest = '';
  private quoted: string[] = [];

  constructor(
    private readonly delimiter: string,
    private number = 1,
  ) {}

  split(text: string, isLast: boolean): SheetRow[] {
    const whole = this.rest + text;
    // The line feed that belongs to a last carriage return may be still to come.
    const end = !isLast && whole.endsWith('\r') ? whole.length - 1 : whole.length;
    const lines = whole.slice(0, end).split(whole.includes('\r') ? LINE_BREAK : '\n');
    this.rest = (lines.pop() ?? '') + whole.slice(end);
    if (isLast && this.rest) lines.push(this.rest);

    const rows: SheetRow[] = [];
    for (const line of lines) {
      const record = this.quoted.length > 0 ? [...this.quoted, line].join('\n') : line;
      this.checkLength(record);
      const cells = splitLine(record, this.delimiter);
      if (cells) {
        rows.push({ number: this.number++, cells });
        if (this.quoted.length > 0) this.quoted = [];
      } else if (this.quoted.push(line) > LINES_IN_A_CELL) this.refuseOpenQuotation();
    }
    this.checkLength(this.rest);
    if (isLast && this.quoted.length > 0) this.refuseOpenQuotation();
    return rows;
  }

  private checkLength({ length }: string): void {
    if (length <= LIMITS.lineCharacters) return;
    throw new InputError(`Row ${this.number} is over the limit of ${formatCount(LIMITS.lineCharacters)} characters`);
  }

  private refuseOpenQuotation(): never {
    throw InputError.of([{ field: `Row ${this.number}`, message: 'has a quotation mark that is never closed' }]);
  }
}

export function checkWidth(columns: number): void {
  if (columns <= LIMITS.columns) return;
  throw new InputError(`the file has more than the limit of ${formatCount(LIMITS.columns)} columns`);
}
