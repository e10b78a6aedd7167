import { InputError } from '@/lib/input-error';
import type { ByteSource, ReadOptions } from '@/server/files/bytes';
import { fold, type SheetRow } from '@/server/files/rows';
import { Workbook, type Sheet } from '@/server/files/xlsx/workbook';
import type { Mapping, Question } from '@/server/services/schemas/mapping';
import { findTime } from '../names/keys';
import { quoted } from '../understanding/findings';
import { findHeader, HEAD_ROWS, rowsBelow, type Grid, type Header } from './grid';

interface Table extends Header {
  readonly sheet: Sheet;
}

async function tableOn(workbook: Workbook, sheet: Sheet, given: Mapping, { signal }: ReadOptions): Promise<Table[]> {
  const rows: SheetRow[] = [];
  for await (const more of workbook.rows(sheet, { signal })) if (rows.push(...more) >= HEAD_ROWS) break;
  const header = findHeader(rows, given);
  return header ? [{ ...header, sheet }] : [];
}

/** Measurements have rows, a load and a time. A hidden sheet counts only where no other has as much. */
function merit({ head, hasLoad, headings, sheet }: Table): number {
  return (
    8 * Number(head.length > 0) + 4 * Number(hasLoad) + 2 * Number('time' in findTime(headings)) + Number(!sheet.hidden)
  );
}

function askSheet(cause: string, names: readonly string[]): Question {
  const choices = names.map((sheet) => ({ label: sheet, patch: { sheet } }));
  return { field: 'sheet', cause, choices, flag: '--sheet NAME' };
}

async function chooseSheet(workbook: Workbook, given: Mapping, options: ReadOptions): Promise<Grid> {
  const sheets = workbook.sheets.map(({ name }) => name);
  const named =
    workbook.sheets.find(({ name }) => name === given.sheet) ??
    workbook.sheets.find(({ name }) => given.sheet !== undefined && fold(name) === fold(given.sheet));
  const tables: Table[] = [];
  for (const sheet of named ? [named] : workbook.sheets)
    tables.push(...(await tableOn(workbook, sheet, given, options)));
  const [best] = tables.sort((a, b) => merit(b) - merit(a));
  if (!best)
    throw new InputError(`found no header row that names the columns on ${named ? `"${named.name}"` : 'any sheet'}`);

  const rivals = tables.filter((table) => merit(table) === merit(best)).map(({ sheet }) => sheet.name);
  const questions: Question[] = [];
  if (given.sheet !== undefined && !named) {
    questions.push(askSheet(`There is no sheet "${given.sheet}": the workbook has ${quoted(sheets)}.`, sheets));
  } else if (rivals.length > 1) {
    questions.push(askSheet(`The sheets ${quoted(rivals)} could each hold the measurements.`, rivals));
  }
  const { sheet, number, headings, head, title } = best;
  const isChosen = questions.length === 0 && sheets.length > 1;
  return {
    ...{ format: 'xlsx', sheets, headings, head, title, questions },
    settled: () => ({
      mapping: isChosen ? { sheet: sheet.name } : {},
      notes: isChosen && !named ? [`The sheet "${sheet.name}" holds the measurements; the others are left out.`] : [],
    }),
    rows: (_, reading) => rowsBelow(number, workbook.rows(sheet, reading)),
    close: () => workbook.close(),
  };
}

export async function openSpreadsheet(source: ByteSource, given: Mapping, options: ReadOptions): Promise<Grid> {
  const workbook = await Workbook.open(source, options);
  try {
    return await chooseSheet(workbook, given, options);
  } catch (error) {
    await workbook.close();
    throw error;
  }
}
