import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { toCsv } from '@/lib/csv';
import { InputError } from '@/lib/input-error';
import { formatCount } from '@/lib/units';
import { openBytes } from '@/server/files/bytes';
import { readTable, type Table } from '@/server/files/table';
import { decodeText } from '@/server/files/text';
import { Workbook, type Sheet } from '@/server/files/xlsx/workbook';
import { findColumn, settleColumns, type Column } from './columns';
import { MAX_CELL_LIST_MIB, MAX_LISTED_CELLS } from '../schemas/cell-list';

const MAX_BYTES = MAX_CELL_LIST_MIB * 2 ** 20;
const ZIP_MAGIC = 'PK\x03\x04';
/** A sheet is read this far, which leaves room for titles and blank rows. */
const LAST_ROW = 2 * MAX_LISTED_CELLS;
const TOO_LONG = `There are over ${formatCount(MAX_LISTED_CELLS)} rows. Import them in parts.`;

export interface CellTable extends Table<Column> {
  /** Only where a workbook has several. */
  readonly sheet?: string | undefined;
}

export async function readCellTable(bytes: Uint8Array): Promise<CellTable> {
  if (bytes.length > MAX_BYTES) throw new InputError(`The file is larger than ${MAX_CELL_LIST_MIB} MiB.`);
  if (bytes.length === 0) throw new InputError('The file is empty.');
  const isWorkbook = String.fromCharCode(...bytes.subarray(0, ZIP_MAGIC.length)) === ZIP_MAGIC;
  const table = isWorkbook ? await withWorkbook(bytes, bestSheet) : tableIn(decodeText(bytes));
  if (!table) throw new InputError('No column names the cells. Head one Name or Cell.');
  if (table.rows.length === 0) throw new InputError('There are no cells below the header.');
  if (table.rows.length > MAX_LISTED_CELLS) throw new InputError(TOO_LONG);
  return table;
}

function tableIn(text: string): CellTable | undefined {
  const found = readTable(text, findColumn, 1);
  const table = found && settleColumns(found);
  return table?.keys.includes('id') ? table : undefined;
}

/** A workbook is read from its end, so it has to be a file. */
async function withWorkbook<Value>(bytes: Uint8Array, use: (workbook: Workbook) => Promise<Value>): Promise<Value> {
  const folder = await mkdtemp(join(tmpdir(), 'headroom-'));
  try {
    const path = join(folder, 'cells.xlsx');
    await writeFile(path, bytes);
    const workbook = await Workbook.open(await openBytes(path));
    return await use(workbook).finally(() => workbook.close());
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** The visible sheet with most columns that are known. */
async function bestSheet(workbook: Workbook): Promise<CellTable | undefined> {
  const known = (table: CellTable | undefined): number => table?.keys.filter(Boolean).length ?? 0;
  const sheets = workbook.sheets.filter(({ hidden }) => !hidden);
  let best: (CellTable & { isWhole: boolean }) | undefined;
  let rival: string | undefined;
  for (const sheet of sheets) {
    const { text, isWhole } = await textOf(workbook, sheet);
    const table = tableIn(text);
    if (!table?.rows.length || known(table) < known(best)) continue;
    rival = known(table) === known(best) ? best?.sheet : undefined;
    best = { ...table, isWhole, sheet: sheets.length > 1 ? sheet.name : undefined };
  }
  if (rival)
    throw new InputError(`The sheets “${rival}” and “${best?.sheet ?? ''}” both list cells. Hide or remove one.`);
  if (best && !best.isWhole) throw new InputError('The sheet is too large. Import it in parts.');
  return best;
}

/** As CSV, with each row on the line of its number, so that one reader serves both and errors name the right row. */
async function textOf(workbook: Workbook, sheet: Sheet): Promise<{ text: string; isWhole: boolean }> {
  const lines: (readonly string[])[] = [];
  let [size, isWhole] = [0, true];
  for await (const rows of workbook.rows(sheet)) {
    for (const { number, cells } of rows.filter((row) => row.cells.some(Boolean))) {
      size += cells.reduce((sum, cell) => sum + cell.length + 1, 0);
      isWhole &&= number <= LAST_ROW && size <= MAX_BYTES;
      if (isWhole) lines[number - 1] = cells.map((cell) => cell.replace(/[\r\n]+/g, ' '));
    }
    if (!isWhole) break;
  }
  const [header = [], ...rest] = Array.from(lines, (line: readonly string[] | undefined) => line ?? []);
  return { text: decodeText(Buffer.from(toCsv(header, rest))), isWhole };
}
