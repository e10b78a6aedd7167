import { z } from 'zod';
import type { Policy } from '@/server/engine';

/** What was typed is kept apart from the values, so a field that nobody touched is saved exactly as it came. */
const rowSchema = z.object({
  key: z.string(),
  status: z.enum(['kept', 'added', 'deleted']),
  start: z.record(z.string(), z.unknown()),
  typed: z.record(z.string(), z.string()),
});
export type DraftRow = z.output<typeof rowSchema>;

export const draftSchema = z.object({
  baseVersion: z.int(),
  note: z.string(),
  levels: z.array(rowSchema),
  qci: z.array(rowSchema),
  settings: rowSchema,
});
export type Draft = z.output<typeof draftSchema>;

export function startDraft({ levels, qci, ...settings }: Policy, baseVersion: number): Draft {
  const keep = (key: string, start: DraftRow['start']): DraftRow => ({ key, status: 'kept', start, typed: {} });
  return {
    baseVersion,
    note: '',
    levels: levels.map((row) => keep(`level-${row.level}`, row)),
    qci: qci.map((row) => keep(`qci-${row.qci}`, row)),
    settings: keep('settings', settings),
  };
}

/** Without `text`, the field goes back to how it started. */
export function typeInto(row: DraftRow, field: string, text?: string): DraftRow {
  const { [field]: _earlier, ...others } = row.typed;
  return { ...row, typed: text === undefined ? others : { ...others, [field]: text } };
}

export function editCell(rows: readonly DraftRow[], key: string, field: string, text?: string): DraftRow[] {
  return rows.map((row) => (row.key === key ? typeInto(row, field, text) : row));
}

export function addRow(rows: readonly DraftRow[], start: DraftRow['start']): DraftRow[] {
  let serial = 1;
  while (rows.some(({ key }) => key === `new-${serial}`)) serial += 1;
  return [...rows, { key: `new-${serial}`, status: 'added', start, typed: {} }];
}

/** A saved row stays in view until the save, so that it can be brought back. */
export function toggleDeleted(rows: readonly DraftRow[], key: string): DraftRow[] {
  return rows.flatMap((row): DraftRow[] => {
    if (row.key !== key) return [row];
    return row.status === 'added' ? [] : [{ ...row, status: row.status === 'kept' ? 'deleted' : 'kept' }];
  });
}
