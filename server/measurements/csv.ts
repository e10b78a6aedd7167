import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '@/lib/input-error';

export interface Row {
  readonly line: number;
  readonly fields: readonly string[];
}

export interface Table {
  readonly header: readonly string[];
  readonly rows: readonly Row[];
}

const DELIMITERS = [',', ';', '\t', '|'];
/** How far down a header is looked for. */
const TITLE_LINES = 30;

function split(text: string, delimiter: string, fromLine = 1): Row[] {
  const rows: Row[] = [];
  parse(text, {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    on_record: (record: string[], { lines }) => {
      const fields = record.map((field) => field.replace(/[\u200b\ufeff]/g, '').trim());
      if (fields.some(Boolean)) rows.push({ line: lines + fromLine - 1, fields });
      return null;
    },
  });
  return rows;
}

function splitLine(line: string, delimiter: string): readonly string[] {
  try {
    return split(line, delimiter)[0]?.fields ?? [];
  } catch {
    return [];
  }
}

/** Splits text at whichever delimiter gives a line that `isHeader` accepts. Titles above that line are passed over. */
export function readCsv(text: string, isHeader: (fields: readonly string[]) => boolean): Table | undefined {
  const lines = text.split(/\r\n|\r|\n/);
  for (const [index, line] of lines.slice(0, TITLE_LINES).entries()) {
    const [best] = DELIMITERS.map((delimiter) => ({ delimiter, header: splitLine(line, delimiter) }))
      .filter(({ header }) => isHeader(header))
      .sort((a, b) => b.header.length - a.header.length);
    if (!best) continue;
    try {
      return { header: best.header, rows: split(lines.slice(index + 1).join('\n'), best.delimiter, index + 2) };
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      throw new InputError(
        `a quotation mark is not closed, or is out of place, by line ${Number(error.lines) + index + 1}`,
      );
    }
  }
  return undefined;
}
