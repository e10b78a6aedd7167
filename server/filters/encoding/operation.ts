import { z } from 'zod';
import { filterSpecSchema, MAX_FILTERS_PER_TFT } from '../schemas/filter';

/** TS 24.008 10.5.6.12: the count has four bits, and the length one octet. */
export const MAX_FILTERS_PER_OPERATION = 15;
export const MAX_TFT_OCTETS = 255;

/** Each at the index that is its code. */
export const OPERATIONS = [
  'ignore',
  'create',
  'delete',
  'addFilters',
  'replaceFilters',
  'deleteFilters',
  'none',
] as const;
export const DIRECTION_CODES = { downlink: 1, uplink: 2, both: 3 } as const;

const idSchema = z
  .int()
  .min(0)
  .max(MAX_FILTERS_PER_TFT - 1);
const wireFilterSchema = filterSpecSchema.required().extend({ id: idSchema }).strip();
const allDiffer = (values: readonly number[]): boolean => new Set(values).size === values.length;
const listOf = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> =>
  z
    .array(item)
    .min(1, 'must not be empty in this operation')
    .max(MAX_FILTERS_PER_OPERATION, `must be at most ${MAX_FILTERS_PER_OPERATION} in one operation`);

export const tftOperationSchema = z.discriminatedUnion('operation', [
  z.object({
    operation: z.enum(['create', 'addFilters', 'replaceFilters']),
    filters: listOf(wireFilterSchema)
      .refine((filters) => allDiffer(filters.map(({ id }) => id)), 'must each have an id of their own')
      .refine(
        (filters) => allDiffer(filters.map(({ precedence }) => precedence)),
        'must each have a precedence of their own',
      ),
  }),
  z.object({ operation: z.literal('deleteFilters'), ids: listOf(idSchema) }),
  z.object({ operation: z.enum(['ignore', 'delete', 'none']) }),
]);

export type WireFilter = z.infer<typeof wireFilterSchema>;
export type TftOperation = z.infer<typeof tftOperationSchema>;
