import type { Db } from '../client';
import { Prisma } from '../generated/client';

/** Small enough that no delete holds up a commit for long. */
const ROWS_PER_STEP = 5_000;

export interface Doomed {
  readonly table: string;
  /** An index must give these rows in the order of the column. */
  readonly among: Prisma.Sql;
  readonly column?: string;
}

/** Oldest first. It steps by time, since a row's address does not name it in a partitioned table. */
export async function deleteInSteps(db: Db, { among, ...names }: Doomed, signal?: AbortSignal): Promise<void> {
  const [table, time] = [Prisma.raw(names.table), Prisma.raw(names.column ?? 'at')];
  while (!signal?.aborted) {
    const [last] = await db.$queryRaw<{ at: Date | null }[]>`
      SELECT max(at) AS at FROM (SELECT ${time} AS at FROM ${table} WHERE ${among} ORDER BY 1 LIMIT ${ROWS_PER_STEP}) AS step`;
    if (!last?.at) return;
    await db.$executeRaw`DELETE FROM ${table} WHERE ${among} AND ${time} <= ${last.at}`;
  }
}
