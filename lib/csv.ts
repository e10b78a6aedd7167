import { stringify } from 'csv-stringify/browser/esm/sync';

export type CsvValue = string | number | boolean | null | undefined;

export const CSV_TYPE = 'text/csv;charset=utf-8';

// A cell may also start after a semicolon, a tab or a line break, where a spreadsheet is set to split at those.
const CELL_START = String.raw`(?<=^|[;\t\r\n])`;
const FORMULA = String.raw`(?=['"\s]*[=+\-@＝＋－＠])`;
const NEEDS_GUARD = new RegExp(CELL_START + FORMULA, 'g');
const GUARD = new RegExp(`${CELL_START}'${FORMULA}`, 'g');

/** Takes away the apostrophe that `toCsv` puts before text that a spreadsheet would run. */
export function unguardFormula(text: string): string {
  return text.replace(GUARD, '');
}

/** With the byte-order mark that makes Excel read UTF-8. Text never becomes a formula; numbers stay numbers. */
export function toCsv(header: readonly string[], rows: readonly (readonly CsvValue[])[]): string {
  return stringify([header, ...rows], {
    bom: true,
    record_delimiter: 'windows',
    quoted_match: /[;\t\r\n]/,
    cast: { string: (text) => text.replace(NEEDS_GUARD, "'"), boolean: (flag) => (flag ? 'TRUE' : 'FALSE') },
  });
}
