import { InputError, parseInput, plainMessages, type FieldFault } from '@/lib/input-error';
import { policySchema, type Policy } from '@/server/engine';
import { parseJson } from '@/server/files/json';
import { placeOf, readTable, splitRows, type Table } from '@/server/files/table';
import { decodeUpload } from '@/server/files/text';
import { MAX_IMPORT_BYTES, type Paste } from '../schemas/policies';
import { TABLE_NAMES, TABLES, type TableName } from '../schemas/policy-fields';
import { FIND_COLUMN, readCells, ROW_SCHEMAS, type RowValues } from './table-cells';

const MAX_ROWS = 255;

/** The part of a policy that a file holds: all of it as JSON, or either table as CSV. */
export function readPolicyFile(bytes: Uint8Array): Partial<Policy> {
  if (bytes.length > MAX_IMPORT_BYTES) throw new InputError('The file is larger than 1 MiB, which no policy is.');
  const text = decodeUpload(bytes);
  if (text.trim() === '') throw new InputError('The file is empty.');
  if (/^\s*(\{|\[\s*[{\]]|\/[/*])/.test(text)) return parseInput(policySchema, parseJson(text, 'The file'));

  const [best] = TABLE_NAMES.flatMap((name) => {
    const table = readTable(text, FIND_COLUMN[name]);
    return table ? [{ name, table, columns: table.keys.filter(Boolean).length }] : [];
  }).sort((a, b) => b.columns - a.columns);
  if (!best) {
    throw new InputError(
      'The file has no header row that names its columns, such as level, enterPct and exitPct, or qci and priority.',
    );
  }
  return { [best.name]: readWholeTable(best.name, best.table) };
}

function readWholeTable(name: TableName, table: Table<string>): unknown {
  checkLength(table);
  const { rows, faults } = readCells(name, table);
  for (const [field, schema] of Object.entries(ROW_SCHEMAS[name].shape)) {
    if (table.keys.includes(field) || schema.safeParse(undefined).success) continue;
    faults.push({ field: `Row ${table.header.number}`, message: `needs a column named ${field}` });
  }

  // Rows that are sound by themselves are checked against each other, whatever is wrong elsewhere.
  const sound = table.rows.flatMap((row, index) => {
    const given = Object.entries(rows[index] ?? {}).filter(([, value]) => value !== undefined);
    const { data } = ROW_SCHEMAS[name].safeParse(Object.fromEntries(given));
    return data ? [{ row, data }] : [];
  });
  if (name === 'levels') sound.sort((a, b) => Number(a.data.level) - Number(b.data.level));
  const values = sound.map(({ data }) => data);
  const parsed = policySchema.shape[name].safeParse(values, { error: plainMessages });
  for (const { path, message } of parsed.error?.issues ?? []) {
    const row = sound[Number(path[0])]?.row;
    if (row) faults.push({ field: placeOf(table, row, table.keys.indexOf(String(path[1]))), message });
    else if (faults.length === 0) faults.push({ field: `The ${TABLES[name].title}`, message });
  }
  refuseIfAny(faults);
  return parsed.data;
}

/** The values of pasted rows. Without a header row, the columns run on from the one that the cursor is in. */
export function readPaste({ table: name, field, text }: Paste): RowValues[] {
  const table = readTable(text, FIND_COLUMN[name]) ?? headedColumn(name, text) ?? blockAt(name, field, text);
  checkLength(table);
  if (table.rows.length === 0) throw new InputError('There are no rows in what was pasted.');
  const { rows, faults } = readCells(name, table);
  const { key } = TABLES[name];
  table.rows.forEach((row, index) => {
    const id = rows[index]?.[key];
    const first = table.rows[rows.findIndex((other) => other[key] === id)];
    if (id === undefined || !first || first === row) return;
    faults.push({ field: placeOf(table, row, table.keys.indexOf(key)), message: `repeats row ${first.number}` });
  });
  refuseIfAny(faults);
  return rows;
}

/** One heading alone counts only at the top of a single column, since a service may be called "Priority". */
function headedColumn(name: TableName, text: string): Table<string> | undefined {
  const table = text.includes('\t') ? undefined : readTable(text, FIND_COLUMN[name], 1);
  return table?.header.number === 1
    ? { ...table, delimiter: '\t', rows: splitRows(text, '\t', { keepBlank: true }).slice(1) }
    : undefined;
}

function blockAt(name: TableName, field: string, text: string): Table<string> {
  const fields = Object.keys(TABLES[name].codecs);
  const rows = splitRows(text, '\t', { keepBlank: field !== TABLES[name].key });
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  const keys = fields.slice(Math.max(0, fields.indexOf(field))).slice(0, width);
  return { delimiter: '\t', header: { number: 0, cells: keys }, keys, rows };
}

function checkLength({ rows }: Table<string>): void {
  if (rows.length > MAX_ROWS)
    throw new InputError(`There are ${rows.length} rows, and no table holds over ${MAX_ROWS}.`);
}

function refuseIfAny(faults: FieldFault[]): void {
  if (faults.length > 0)
    throw InputError.of(faults.sort((a, b) => a.field.localeCompare(b.field, 'en', { numeric: true })));
}
