import { Prisma } from '../generated/client';

/** The start of a row's bucket. Buckets hang on the epoch, so they hold still as time passes. */
export function bucketOf(bucketMs: number): Prisma.Sql {
  return Prisma.sql`date_bin(${bucketMs}::float8 * interval '1 millisecond', at, timestamptz 'epoch')`;
}
