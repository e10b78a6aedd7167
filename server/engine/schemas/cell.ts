import { z } from 'zod';
import { DEFAULT_POLICY_NAME } from './policy';
import { nameSchema, printableText, rateKbpsSchema } from './primitives';

const RATES = ['dlKbps', 'ulKbps', 'gbrDlKbps', 'gbrUlKbps'] as const;
const DIRECTIONS = [
  ['dlKbps', 'gbrDlKbps', 'downlink'],
  ['ulKbps', 'gbrUlKbps', 'uplink'],
] as const;

export const NR_POLICY_NAME = '5g';

export const accessSchema = z.enum(['lte', '5g', 'wifi']);
export type Access = z.output<typeof accessSchema>;
export const ACCESS_NAMES: Record<Access, string> = { lte: 'LTE', '5g': '5G', wifi: 'Wi-Fi' };

export const cellFieldsSchema = z.strictObject({
  id: nameSchema,
  /** Only an observing cell may leave these four out. Its capacity is then 0, which stands for unknown. */
  dlKbps: rateKbpsSchema.optional(),
  ulKbps: rateKbpsSchema.optional(),
  gbrDlKbps: rateKbpsSchema.optional(),
  gbrUlKbps: rateKbpsSchema.optional(),
  policy: nameSchema.default(DEFAULT_POLICY_NAME),
  /** An observing cell admits everything, and only records what it would have done. Left out, it enforces. */
  mode: z.enum(['enforce', 'observe']).optional(),
  // No rule of the engine reads the rest.
  /** Groups cells in the console. */
  area: printableText(128).min(1).optional(),
  latitude: z.number().min(-90).max(90).optional(),
  longitude: z.number().min(-180).max(180).optional(),
  /** TS 23.003 19.6: MCC, MNC and the 28-bit cell identity, here in hexadecimal. */
  ecgi: z
    .string()
    .regex(/^\d{3}-\d{2,3}-[\dA-F]{7}$/, 'must be an ECGI, such as 001-01-0019B01')
    .optional(),
  /** Which of a flow policy's parameters hold here. Read it through `accessOf`. */
  access: accessSchema.optional(),
});

export const cellSchema = cellFieldsSchema
  .superRefine((cell, context) => {
    if (cell.mode === 'observe' && RATES.every((rate) => !cell[rate])) return;
    const fault = (rate: string, message: string): void => context.addIssue({ code: 'custom', path: [rate], message });
    for (const [capacity, budget, direction] of DIRECTIONS) {
      const [kbps, gbrKbps] = [cell[capacity], cell[budget]];
      if (!kbps) fault(capacity, kbps === 0 ? 'must be at least 1' : 'is required');
      if (gbrKbps === undefined) fault(budget, 'is required');
      else if (kbps && gbrKbps > kbps) fault(budget, `must not be above the ${direction} capacity`);
    }
  })
  .transform(({ id, dlKbps = 0, ulKbps = 0, gbrDlKbps = 0, gbrUlKbps = 0, ...rest }) => ({
    id,
    dlKbps,
    ulKbps,
    gbrDlKbps,
    gbrUlKbps,
    ...rest,
  }));
export type Cell = z.output<typeof cellSchema>;
export type CellInput = z.input<typeof cellSchema>;

/** A cell that does not say is 5G under the shipped 5G policy, and LTE under any other. */
export function accessOf({ access, policy }: Pick<Cell, 'access' | 'policy'>): Access {
  return access ?? (policy === NR_POLICY_NAME ? '5g' : 'lte');
}

export function hasCapacity(cell: Pick<Cell, 'dlKbps'>): boolean {
  return cell.dlKbps > 0;
}

export const cellListSchema = z.array(cellSchema).superRefine((cells, context) => {
  const seen = new Set<string>();
  cells.forEach(({ id }, index) => {
    if (seen.has(id)) context.addIssue({ code: 'custom', path: [index, 'id'], message: `repeats cell "${id}"` });
    seen.add(id);
  });
});
