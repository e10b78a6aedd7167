import type { z } from 'zod';
import { plainMessages, type FieldFault } from '@/lib/input-error';
import { levelRowSchema, qciRowSchema, type LevelRow, type QciRow } from '@/server/engine';
import {
  columnFinder,
  isAmbiguousNumber,
  placeOf,
  shapeFaults,
  type ColumnFinder,
  type Table,
} from '@/server/files/table';
import type { Reading } from '../schemas/policy-codecs';
import { TABLES, type TableName } from '../schemas/policy-fields';

/** A row's values by field. A field that is there but undefined was left blank. */
export type RowValues = Record<string, unknown>;

export const ROW_SCHEMAS: Record<TableName, z.ZodObject<Record<string, z.ZodType>>> = {
  levels: levelRowSchema,
  qci: qciRowSchema,
};

export const FIND_COLUMN: Record<TableName, ColumnFinder<string>> = {
  levels: columnFinder<keyof LevelRow>({
    level: ['congestion level'],
    enterPct: ['enter', 'enter load', 'entry', 'entry load', 'enter threshold', 'enter percent'],
    exitPct: ['exit', 'exit load', 'exit threshold', 'exit percent'],
    arpThreshold: ['arp', 'arp level', 'arp priority', 'arp priority threshold'],
    qciPriorityThreshold: ['qci priority', 'priority threshold', '5qi priority', '5qi priority threshold'],
    resourceTypes: ['resource type', 'bearer type', 'bearer types', 'type', 'types'],
    services: ['service'],
    throttleKbps: ['throttle', 'throttle to', 'throttle rate', 'action'],
    barNew: ['refuse new', 'refuse new bearers', 'bar', 'barring'],
    enterHoldSeconds: ['enter hold'],
    exitHoldSeconds: ['exit hold'],
    triggers: ['trigger', 'metrics', 'metric triggers', 'other triggers'],
  }),
  qci: columnFinder<keyof QciRow>({
    qci: ['5qi', 'qci value', '5qi value', 'qci/5qi'],
    service: ['services', 'service name', 'example services', 'name'],
    resourceType: ['type', 'bearer type'],
    priority: ['priority level', 'default priority level', 'qci priority'],
    rlcMode: ['rlc', 'mode'],
    delayBudgetMs: ['delay', 'delay budget', 'packet delay budget', 'pdb'],
    errorRate: ['packet error rate', 'packet error loss rate', 'per', 'pelr'],
  }),
};

const REMARKS = /^(|#|notes?|comments?|remarks?|description|live bearers)$/i;
/** Values are read in these units, so a heading must not claim another. */
const UNITS: Partial<Record<string, readonly [RegExp, string]>> = {
  throttleKbps: [/^k/i, 'kbit/s'],
  delayBudgetMs: [/^m(s|illi)/i, 'ms'],
  enterHoldSeconds: [/^s/i, 'seconds'],
  exitHoldSeconds: [/^s/i, 'seconds'],
};
const CHARACTERS_QUOTED = 40;

/** Reads each cell by itself. Whether the rows are whole, and agree with each other, is left to the caller. */
export function readCells(name: TableName, table: Table<string>): { rows: RowValues[]; faults: FieldFault[] } {
  const faults = [...headingFaults(name, table), ...shapeFaults(table)];
  const rows = table.rows.map((row) => {
    const values: RowValues = {};
    table.keys.forEach((field, column) => {
      if (field === undefined) return;
      const text = row.cells[column] ?? '';
      const { value, error } = readCell(name, field, text, table);
      const found = text && `, not “${text.slice(0, CHARACTERS_QUOTED)}”`;
      if (error === undefined) values[field] = value;
      else faults.push({ field: placeOf(table, row, column), message: error + found });
    });
    return values;
  });
  return { rows, faults };
}

function readCell(name: TableName, field: string, text: string, table: Table<string>): Reading {
  const reading = text === '' ? { value: undefined } : TABLES[name].codecs[field]?.read(text);
  if (reading?.error !== undefined) return reading;
  const value = reading?.value;
  if (typeof value === 'number' && isAmbiguousNumber(table, text)) {
    return { error: 'must have no mark for thousands, and fewer or more than three decimals' };
  }
  // A spreadsheet keeps 85% as 0.85. Taken at its word, that level would always be on.
  if (field.endsWith('Pct') && typeof value === 'number' && value > 0 && value <= 1 && !text.endsWith('%')) {
    return { error: 'must be a percentage, such as 85 or 85%' };
  }
  const parsed = ROW_SCHEMAS[name].shape[field]?.safeParse(value, { error: plainMessages });
  return parsed?.success ? { value: parsed.data } : { error: parsed?.error.issues[0]?.message ?? 'is not known' };
}

/** An unknown heading is passed over only where it cannot be a misspelling of a column that is missing. */
function headingFaults(name: TableName, table: Table<string>): FieldFault[] {
  const { header, keys } = table;
  const missing = Object.keys(TABLES[name].codecs).filter((field) => !keys.includes(field));
  return header.cells.flatMap((heading, column) => {
    const field = placeOf(table, header, column);
    const key = keys[column];
    if (key === undefined) {
      if (missing.length === 0 || REMARKS.test(heading)) return [];
      return [
        { field, message: `“${heading}” is not a known column. Remove it, or name it one of ${missing.join(', ')}` },
      ];
    }
    const unit = /[([]\s*(.+?)[)\]]/.exec(heading)?.[1];
    const expected = UNITS[key];
    return unit && expected && !expected[0].test(unit) ? [{ field, message: `must be in ${expected[1]}` }] : [];
  });
}
