import { z } from 'zod';
import { DEFAULT_POLICY_NAME } from './policy';
import { nameSchema, printableText, rateKbpsSchema } from './primitives';

export const cellSchema = z
  .strictObject({
    id: nameSchema,
    dlKbps: rateKbpsSchema.min(1),
    ulKbps: rateKbpsSchema.min(1),
    gbrDlKbps: rateKbpsSchema,
    gbrUlKbps: rateKbpsSchema,
    policy: nameSchema.default(DEFAULT_POLICY_NAME),
    /** An observing cell admits everything, and only records what it would have done. Left out, it enforces. */
    mode: z.enum(['enforce', 'observe']).optional(),
    /** Groups cells in the console. No rule reads it. */
    area: printableText(128).min(1).optional(),
  })
  .refine((cell) => cell.gbrDlKbps <= cell.dlKbps, {
    path: ['gbrDlKbps'],
    error: 'must not be above the downlink capacity',
  })
  .refine((cell) => cell.gbrUlKbps <= cell.ulKbps, {
    path: ['gbrUlKbps'],
    error: 'must not be above the uplink capacity',
  });
export type Cell = z.output<typeof cellSchema>;
export type CellInput = z.input<typeof cellSchema>;

export const cellListSchema = z.array(cellSchema).superRefine((cells, context) => {
  const seen = new Set<string>();
  cells.forEach(({ id }, index) => {
    if (seen.has(id)) context.addIssue({ code: 'custom', path: [index, 'id'], message: `repeats cell "${id}"` });
    seen.add(id);
  });
});
