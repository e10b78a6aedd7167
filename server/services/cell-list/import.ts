import { faultsOf, InputError, plainMessages, type FieldFault } from '@/lib/input-error';
import { compareNaturally } from '@/lib/natural-order';
import { listInWords, plural } from '@/lib/units';
import { cellSchema, hasCapacity, type Cell, type Network } from '@/server/engine';
import { shapeFaults, type SheetRow } from '@/server/files/table';
import { COLUMN_NAMES } from './columns';
import { readCellTable, type CellTable } from './file';
import { RowReader, type Edits } from './rows';
import { misfits, storeCells } from '../cells';
import type { Context } from '../context';
import { changedFields, isRateField, type CellImport, type CellImportOptions } from '../schemas/cell-list';

const CHANGES_SHOWN = 200;
const FAULTS_SHOWN = 200;
const TOTAL = /^(grand )?totals?:?$/i;
const BUDGETS = [
  ['gbrDlKbps', 'dlKbps'],
  ['gbrUlKbps', 'ulKbps'],
] as const;

interface ListedRow {
  readonly row: SheetRow;
  readonly edits: Edits;
}

interface Outcome {
  readonly row: SheetRow;
  readonly before: Cell | null;
  readonly after: Cell;
  readonly lacksBudget: boolean;
}

/** Lays a list over the cells: all of it, or none. A cell that it does not name stays as it is. */
export async function importCellList(
  { runtime, actor }: Pick<Context, 'runtime' | 'actor'>,
  bytes: Uint8Array,
  { dryRun, ...options }: CellImportOptions & { dryRun: boolean },
): Promise<CellImport> {
  const list = new CellList(await readCellTable(bytes), options);
  if (dryRun) return runtime.read((network) => list.layOver(network).report);
  return runtime.change(async (network, tx) => {
    const { cells, report } = list.layOver(network);
    const finish = await storeCells(network, tx, actor, cells, (_, field) => field);
    return () => {
      finish();
      return report;
    };
  });
}

class CellList {
  private readonly reader: RowReader;
  private readonly rows: ListedRow[] = [];
  private readonly notes: string[] = [];

  constructor(
    private readonly table: CellTable,
    options: CellImportOptions,
  ) {
    const reader = (this.reader = new RowReader(table, options));
    if (table.sheet) this.notes.push(`The cells were read from the sheet “${table.sheet}”.`);
    const firstRows = new Map<string, number>();
    for (const row of table.rows) {
      const id = row.cells[table.keys.indexOf('id')] ?? '';
      if (row === table.rows.at(-1) && TOTAL.test(id) && !table.header.cells.includes('id')) {
        this.notes.push(`Row ${row.number} is a total, and was passed over.`);
        continue;
      }
      const first = firstRows.get(id);
      const edits = reader.read(row);
      if (id && first) reader.faults.push({ field: reader.place(row, 'id'), message: `repeats row ${first}` });
      else if (edits) this.rows.push({ row, edits });
      firstRows.set(id, first ?? row.number);
    }
    if (reader.unitless.size === 0) return;
    const headings = listInWords([...reader.unitless].map((heading) => `“${heading}”`));
    throw InputError.of([{ field: 'unit', message: `is needed, since the rates under ${headings} have none` }]);
  }

  /** Gives the cells that would be new or changed. */
  layOver(network: Network): { cells: Cell[]; report: CellImport } {
    const faults = [...shapeFaults(this.table), ...this.reader.faults];
    const outcomes = this.rows.flatMap((listed) => this.outcomeOf(listed, network, faults));
    for (const { index, field, message } of misfits(
      network,
      outcomes.map(({ after }) => after),
    )) {
      const row = outcomes[index]?.row;
      if (row) faults.push({ field: this.reader.place(row, field), message });
    }
    if (faults.length > 0) throw refusalOf(faults);

    const added = outcomes.filter(({ before }) => !before);
    const changed = outcomes.filter(({ before, after }) => before && changedFields(before, after).length > 0);
    const report = {
      columns: this.columns(),
      notes: [...this.notes, ...notesOn(outcomes)],
      added: added.length,
      changed: changed.length,
      unchanged: outcomes.length - added.length - changed.length,
      changes: [...changed, ...added].slice(0, CHANGES_SHOWN).map(({ before, after }) => ({ before, after })),
    };
    return { cells: [...changed, ...added].map(({ after }) => after), report };
  }

  private outcomeOf({ row, edits }: ListedRow, network: Network, faults: FieldFault[]): Outcome[] {
    const before = network.cells.get(String(edits.id))?.config ?? null;
    const draft: Edits = { ...before, ...edits };
    const unbudgeted = BUDGETS.filter(
      ([budget, capacity]) => draft[capacity] && !(budget in edits) && !before?.[capacity],
    );
    for (const [budget, capacity] of unbudgeted) draft[budget] = draft[capacity];
    if (!before && !draft.dlKbps && !draft.ulKbps) draft.mode ??= 'observe';
    // A cell with no mode enforces, so to say so changes nothing.
    if (before && !before.mode && draft.mode === 'enforce') draft.mode = undefined;

    const given = Object.fromEntries(Object.entries(draft).filter(([, value]) => value !== undefined));
    const { data: after, error } = cellSchema.safeParse(given, { error: plainMessages });
    if (after) return [{ row, before, after, lacksBudget: unbudgeted.length > 0 }];
    for (const { field, message } of faultsOf(error)) {
      const lacksCapacity = BUDGETS.some(([budget, capacity]) => field === budget && !draft[capacity]);
      if (lacksCapacity) continue;
      const isMissing = isRateField(field) && !draft[field];
      const why = draft.mode === 'observe' || draft.dlKbps || draft.ulKbps ? 'beside the other rates' : 'to enforce';
      faults.push({
        field: this.reader.place(row, field as keyof Cell),
        message: isMissing ? `is required ${why}` : message,
      });
    }
    return [];
  }

  private columns(): CellImport['columns'] {
    return this.table.header.cells.flatMap((heading, column) => {
      const key = this.table.keys[column];
      const unit = key && isRateField(key) ? this.reader.unitOf(key) : undefined;
      return heading ? [{ heading, readAs: key ? COLUMN_NAMES[key] + (unit ? `, in ${unit}` : '') : null }] : [];
    });
  }
}

function notesOn(outcomes: readonly Outcome[]): string[] {
  const note = (test: (outcome: Outcome) => boolean, words: (cells: string) => string): string[] => {
    const count = outcomes.filter(test).length;
    return count > 0 ? [words(plural(count, 'cell'))] : [];
  };
  const enforces = (cell: Cell | null): boolean => cell !== null && cell.mode !== 'observe';
  return [
    ...note(
      ({ before, after }) => enforces(after) && !enforces(before),
      (cells) => `Enforcing starts in ${cells}.`,
    ),
    ...note(
      ({ before, after }) => !before && !hasCapacity(after),
      (cells) => `With no capacity, ${cells} will only observe.`,
    ),
    ...note(
      ({ lacksBudget }) => lacksBudget,
      (cells) => `With no GBR budget given, ${cells} may promise the whole capacity.`,
    ),
  ];
}

function refusalOf(faults: FieldFault[]): InputError {
  const { message } = InputError.of(faults.sort((a, b) => compareNaturally(a.field, b.field)));
  return new InputError(message, faults.slice(0, FAULTS_SHOWN));
}
