import type { z } from 'zod';
import { plainMessages } from '@/lib/input-error';
import {
  levelRowSchema,
  policySchema,
  qciRowSchema,
  type LevelRow,
  type Policy,
  type QciRow,
} from '@/server/engine/schemas/policy';
import { LEVEL_CODECS, QCI_CODECS, SETTING_CODECS, type Codecs } from '@/server/services/schemas/policy-fields';
import type { Draft, DraftRow } from './draft';

export interface CellReading {
  readonly text: string;
  /** How the cell started, if it now means something else. */
  readonly was: string | undefined;
  error: string | undefined;
}

export interface RowReading<Value = unknown> extends Pick<DraftRow, 'key' | 'status'> {
  readonly cells: Readonly<Record<string, CellReading>>;
  readonly fields: Readonly<Record<string, unknown>>;
  /** Undefined while the row cannot be understood by itself. */
  readonly value: Value | undefined;
}

export interface DraftReading {
  readonly levels: RowReading<LevelRow>[];
  readonly qci: RowReading<QciRow>[];
  readonly settings: RowReading;
  /** Faults of a whole table, which no one cell is to blame for. */
  readonly tableErrors: { levels?: string; qci?: string };
  readonly changes: number;
  readonly errors: number;
  /** Ready to save; undefined while there are errors. */
  readonly policy: Policy | undefined;
}

const settingsSchema = policySchema.omit({ levels: true, qci: true });

export function readDraft(draft: Draft): DraftReading {
  const levels = draft.levels.map((row) => readRow(row, LEVEL_CODECS, levelRowSchema));
  const qci = draft.qci.map((row) => readRow(row, QCI_CODECS, qciRowSchema));
  const settings = readRow(draft.settings, SETTING_CODECS, settingsSchema);

  // Rows that are sound by themselves are checked against each other, whatever is wrong elsewhere.
  const sound = { levels: soundRows(levels).sort((a, b) => a.value.level - b.value.level), qci: soundRows(qci) };
  const tableErrors: DraftReading['tableErrors'] = {};
  for (const table of ['levels', 'qci'] as const) {
    const values = sound[table].map(({ value }) => value);
    for (const { path, message } of issuesOf(policySchema.shape[table], values)) {
      const cell = sound[table][Number(path[0])]?.cells[String(path[1])];
      if (cell) cell.error ??= message;
      else tableErrors[table] = message;
    }
  }

  const rows = [...levels, ...qci, settings];
  const errors = rows.flatMap(errorsIn).length + Object.keys(tableErrors).length;
  const document = {
    ...settings.fields,
    levels: sound.levels.map(({ value }) => value),
    qci: sound.qci.map(({ value }) => value),
  };
  return {
    levels,
    qci,
    settings,
    tableErrors,
    changes: rows.reduce((sum, row) => sum + changesIn(row), 0),
    errors,
    policy: errors === 0 ? policySchema.safeParse(document).data : undefined,
  };
}

/** The rows that would be saved, less those that cannot be understood yet. */
export function soundRows<Value>(rows: readonly RowReading<Value>[]): (RowReading<Value> & { value: Value })[] {
  return rows.filter(
    (row): row is typeof row & { value: Value } => row.status !== 'deleted' && row.value !== undefined,
  );
}

export function errorsIn({ cells }: RowReading): [field: string, message: string][] {
  return Object.entries(cells).flatMap(([field, { error }]) => (error === undefined ? [] : [[field, error]]));
}

export function changedFields({ cells }: RowReading): string[] {
  return Object.entries(cells).flatMap(([field, { was }]) => (was === undefined ? [] : [field]));
}

function changesIn(row: RowReading): number {
  return row.status === 'kept' ? changedFields(row).length : 1;
}

function issuesOf(schema: z.ZodType, input: unknown): z.core.$ZodIssue[] {
  return schema.safeParse(input, { error: plainMessages }).error?.issues ?? [];
}

function readRow<Value>(row: DraftRow, codecs: Codecs, schema: z.ZodType<Value>): RowReading<Value> {
  const { key, status, start } = row;
  const cells: Record<string, CellReading> = {};
  const fields = { ...start };
  for (const [field, codec] of Object.entries(codecs)) {
    const original = codec.spell(start[field]);
    const text = (status === 'deleted' ? undefined : row.typed[field]) ?? original;
    const { value, error } = codec.read(text);
    const changed = text !== original && (error !== undefined || codec.spell(value) !== original);
    if (changed) fields[field] = value;
    cells[field] = { text, error, was: changed && status === 'kept' ? original : undefined };
  }

  const given = Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
  const parsed = schema.safeParse(given, { error: plainMessages });
  for (const { path, message } of parsed.error?.issues ?? []) {
    const cell = cells[String(path[0])];
    if (cell) cell.error ??= message;
  }
  const readable = Object.values(cells).every(({ error }) => error === undefined);
  return { key, status, cells, fields: given, value: readable ? parsed.data : undefined };
}
