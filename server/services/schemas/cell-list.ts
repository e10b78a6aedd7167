import { z } from 'zod';
import { toCsv, type CsvValue } from '@/lib/csv';
import { cellFieldsSchema, hasCapacity, type Cell } from '@/server/engine/schemas/cell';
import { spellEcgi } from './cell-place';

export const MAX_CELL_LIST_MIB = 8;
export const MAX_LISTED_CELLS = 20_000;

export const RATE_FIELDS = ['dlKbps', 'ulKbps', 'gbrDlKbps', 'gbrUlKbps'] as const;
export type RateField = (typeof RATE_FIELDS)[number];

export function isRateField(field: string): field is RateField {
  return RATE_FIELDS.some((rate) => rate === field);
}

export const CELL_FIELD_NAMES: Record<keyof Cell, string> = {
  id: 'name',
  dlKbps: 'downlink capacity',
  ulKbps: 'uplink capacity',
  gbrDlKbps: 'downlink GBR budget',
  gbrUlKbps: 'uplink GBR budget',
  policy: 'policy',
  mode: 'mode',
  area: 'area',
  latitude: 'latitude',
  longitude: 'longitude',
  ecgi: 'ECGI',
  access: 'access',
};
const CELL_FIELDS = cellFieldsSchema.keyof().options;

export function changedFields(before: Cell, after: Cell): (keyof Cell)[] {
  return CELL_FIELDS.filter((field) => before[field] !== after[field]);
}

export const RATE_UNITS = { bps: 'bit/s', kbps: 'kbit/s', mbps: 'Mbit/s', gbps: 'Gbit/s' } as const;

export const cellImportOptionsSchema = z.strictObject({
  unit: z
    .enum(['bps', 'kbps', 'mbps', 'gbps'])
    .optional()
    .describe('Of rates that have none, in the cell or the header'),
});
export type CellImportOptions = z.output<typeof cellImportOptionsSchema>;

export const storedCellSchema = cellFieldsSchema.required({
  dlKbps: true,
  ulKbps: true,
  gbrDlKbps: true,
  gbrUlKbps: true,
});

export const cellImportSchema = z.object({
  columns: z.array(
    z.object({ heading: z.string(), readAs: z.string().nullable().describe('In words. Null if it is not used') }),
  ),
  notes: z.array(z.string()),
  added: z.int(),
  changed: z.int(),
  unchanged: z.int(),
  changes: z
    .array(z.object({ before: storedCellSchema.nullable(), after: storedCellSchema }))
    .describe('The first 200, with changed cells before new ones'),
});
export type CellImport = z.output<typeof cellImportSchema>;

/** Headed with the fields' names in the API, which never change. */
export function cellsToCsv(cells: readonly Cell[]): string {
  const spell = (cell: Cell, field: keyof Cell): CsvValue => {
    if (field === 'ecgi') return cell.ecgi && spellEcgi(cell.ecgi);
    if (field === 'mode') return cell.mode ?? 'enforce';
    return isRateField(field) && !hasCapacity(cell) ? '' : cell[field];
  };
  return toCsv(
    CELL_FIELDS,
    cells.map((cell) => CELL_FIELDS.map((field) => spell(cell, field))),
  );
}
