import { z } from 'zod';
import { printableText } from '@/server/engine';

const LAST_TIME = Date.UTC(9999, 0);

export const pageQuery = {
  limit: z.coerce.number().int().min(1).max(1_000).default(100),
  cursor: printableText(64).optional().describe('The nextCursor of the page before'),
};

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodType<{ items: z.output<Item>[]; nextCursor: string | null }> {
  return z.object({ items: z.array(item), nextCursor: z.string().nullable().describe('Null on the last page') });
}

export const timeQuery = z
  .string()
  // An unescaped "+" in a query string arrives as a space.
  .overwrite((text) => text.replace(/ (\d\d:\d\d)$/, '+$1'))
  .pipe(
    z.union(
      [
        z.iso.datetime({ offset: true }),
        z.iso.datetime({ offset: true, precision: z.TimePrecision.Minute }),
        z.iso.date(),
      ],
      'must be an ISO 8601 time with its offset, or a date',
    ),
  )
  // Clients write "for ever" as year 0 or 9999, which the driver cannot always pass on.
  .transform((text) => Math.min(Math.max(Date.parse(text), 0), LAST_TIME));
