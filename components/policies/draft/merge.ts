import type { LevelRow } from '@/server/engine';
import { SETTING_CODECS, TABLES, type Codecs, type TableName } from '@/server/services/schemas/policy-fields';
import { addRow, editCell, type Draft, type DraftRow } from './draft';
import { readDraft } from './read';

type Values = DraftRow['start'];

function spellAll(codecs: Codecs, values: Values, fields = Object.keys(codecs)): DraftRow['typed'] {
  return Object.fromEntries(fields.map((field) => [field, codecs[field]?.spell(values[field]) ?? '']));
}

/** Puts an import into a draft as if it had been typed, so that each difference is marked and can be taken back. */
export function importInto(draft: Draft, imported: Values): Draft {
  const { levels, qci, ...settings } = imported as Partial<Record<TableName, Values[]>>;
  const typed = { ...draft.settings.typed, ...spellAll(SETTING_CODECS, settings, Object.keys(settings)) };
  return {
    ...draft,
    levels: levels ? replaceRows('levels', draft.levels, levels) : draft.levels,
    qci: qci ? replaceRows('qci', draft.qci, qci) : draft.qci,
    settings: { ...draft.settings, typed },
  };
}

function replaceRows(table: TableName, rows: readonly DraftRow[], imported: readonly Values[]): DraftRow[] {
  const { key, codecs } = TABLES[table];
  const saved = rows.filter(({ status }) => status !== 'added');
  const revised = saved.map((row): DraftRow => {
    const values = imported.find((each) => each[key] === row.start[key]);
    return values
      ? { ...row, status: 'kept', typed: spellAll(codecs, values) }
      : { ...row, status: 'deleted', typed: {} };
  });
  return imported.filter((values) => !saved.some(({ start }) => start[key] === values[key])).reduce(addRow, revised);
}

interface PasteTarget {
  readonly table: TableName;
  /** The position of the row that the cursor is in. */
  readonly cursor: number;
  /** Fills in what a new row was not given. */
  readonly newRow: Values;
}

/** A row that names its level or QCI goes to that row, or is added. Any other goes by position, from the cursor. */
export function pasteInto(rows: readonly DraftRow[], pasted: readonly Values[], target: PasteTarget): DraftRow[] {
  const { key, codecs } = TABLES[target.table];
  const fromCursor = rows.slice(target.cursor).filter(({ status }) => status !== 'deleted');
  const idOf = ({ typed, start }: DraftRow): unknown =>
    typed[key] === undefined ? start[key] : codecs[key]?.read(typed[key]).value;

  let result = [...rows];
  pasted.forEach((values, index) => {
    const row = key in values ? result.find((each) => idOf(each) === values[key]) : fromCursor[index];
    if (row) {
      const typed = { ...row.typed, ...spellAll(codecs, values, Object.keys(values)) };
      result = result.with(result.indexOf(row), { ...row, typed, status: row.status === 'added' ? 'added' : 'kept' });
    } else {
      const nextId = Number(target.newRow[key]) + result.length - rows.length;
      result = addRow(result, { ...target.newRow, [key]: nextId, ...values });
    }
  });
  return result;
}

/** Types a proposal's changes into a draft. A cell that has been edited there stays as it is, and is counted. */
export function proposeInto(
  draft: Draft,
  active: readonly LevelRow[],
  proposed: readonly LevelRow[],
): { draft: Draft; leftOut: number } {
  const { codecs } = TABLES.levels;
  const mine = readDraft(draft).levels;
  let { levels } = draft;
  let leftOut = 0;
  proposed.forEach((level, index) => {
    const before = spellAll(codecs, active[index] ?? {});
    const row = mine.find(({ key, status }) => key === `level-${level.level}` && status === 'kept');
    for (const [field, text] of Object.entries(spellAll(codecs, level))) {
      if (text === before[field] || text === row?.cells[field]?.text) continue;
      if (row && row.cells[field]?.was === undefined) levels = editCell(levels, row.key, field, text);
      else leftOut += 1;
    }
  });
  return { draft: { ...draft, levels }, leftOut };
}
