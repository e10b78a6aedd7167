import { setTimeout as sleep } from 'node:timers/promises';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '@/lib/time';
import type { Db, Transaction } from '../client';
import { Prisma } from '../generated/client';
import { floorTo, within, type Span } from './spans';

const PARTITIONED_TABLES = ['decision', 'sample'] as const;
export type PartitionedTable = (typeof PARTITIONED_TABLES)[number];

/** A query may have to plan and lock every partition, so a long retention makes them longer, not more. */
const MOST_PARTITIONS = 32;
/** Moving more would hold up a commit. They stay in the default partition, and expire row by row. */
const MOST_ROWS_MOVED = 5_000;
/** Commits queue behind whoever waits for the lock, so nobody waits long. */
const LOCK_WAIT = '20ms';
const LOCK_ATTEMPTS = 5;
const LOCK_REST_MS = 100;
const LOCK_NOT_AVAILABLE = /55P03|lock timeout/;

export interface Partition extends Span {
  readonly name: string;
}

/** Oldest first, without the default one. */
export function listPartitions(db: Transaction, table: PartitionedTable): Promise<Partition[]> {
  return db.$queryRaw`
    SELECT relname::text AS name, (extract(epoch FROM bounds[1]::timestamptz) * 1000)::float8 AS "from",
           (extract(epoch FROM bounds[2]::timestamptz) * 1000)::float8 AS "to"
    FROM pg_inherits JOIN pg_class ON oid = inhrelid,
         regexp_match(pg_get_expr(relpartbound, 0), '''(.+)''.+''(.+)''') AS bounds
    WHERE inhparent = ${table}::text::regclass AND bounds IS NOT NULL ORDER BY 2`;
}

/** The partitions to add so that every day of a span has one. */
export function missingPartitions(
  table: PartitionedTable,
  existing: readonly Span[],
  span: Span,
  retentionMs: number,
): Partition[] {
  const lengthMs = Math.ceil(retentionMs / DAY_MS / MOST_PARTITIONS) * DAY_MS;
  const missing: Partition[] = [];
  for (let from = floorTo(span.from, DAY_MS); from < span.to;) {
    const next = existing.find(({ to }) => to > from);
    if (next && next.from <= from) {
      from = next.to;
      continue;
    }
    const to = Math.min(from + lengthMs, next?.from ?? Infinity);
    missing.push({ name: `${table}_${new Date(from).toISOString().slice(0, 10).replaceAll('-', '')}`, from, to });
    from = to;
  }
  return missing;
}

export function boundsOf({ from, to }: Span): string {
  return `FOR VALUES FROM ('${new Date(from).toISOString()}') TO ('${new Date(to).toISOString()}')`;
}

/** Makes today's and tomorrow's. What cannot be made now is left for the next call: its rows have a place meanwhile. */
export async function makePartitions(db: Db, now: number, retentionMs: number): Promise<void> {
  const ahead = { from: now, to: now + DAY_MS + 1 };
  for (const table of PARTITIONED_TABLES) {
    for (const partition of missingPartitions(table, await listPartitions(db, table), ahead, retentionMs)) {
      if (await canMoveStrays(db, table, partition)) await unlessBusy(db, (tx) => attach(tx, table, partition, now));
    }
  }
}

/** False if it was in use, or if it holds a row that `keeps` matches. */
export async function dropPartition(
  db: Db,
  table: PartitionedTable,
  { name }: Partition,
  keeps = Prisma.sql`false`,
): Promise<boolean> {
  const isKept = async (client: Transaction): Promise<boolean> =>
    (await client.$queryRaw<unknown[]>`SELECT 1 FROM ${Prisma.raw(name)} WHERE ${keeps} LIMIT 1`).length > 0;
  if (await isKept(db)) return false;
  const dropped = await unlessBusy(db, async (tx) => {
    await tx.$executeRawUnsafe(`LOCK TABLE ONLY ${table}`);
    if (await isKept(tx)) return false;
    await tx.$executeRawUnsafe(`DROP TABLE ${name}`);
    return true;
  });
  return dropped ?? false;
}

async function canMoveStrays(db: Db, table: PartitionedTable, span: Span): Promise<boolean> {
  const beyond = await db.$queryRaw<unknown[]>`
    SELECT 1 FROM ${Prisma.raw(`${table}_rest`)} WHERE ${within(span)} OFFSET ${MOST_ROWS_MOVED} LIMIT 1`;
  return beyond.length === 0;
}

/** Attaching, unlike creating in place, leaves the parent open to commits. */
async function attach(tx: Transaction, table: PartitionedTable, partition: Partition, now: number): Promise<void> {
  const { name } = partition;
  await tx.$executeRawUnsafe(`CREATE TABLE ${name} (LIKE ${table} INCLUDING DEFAULTS INCLUDING INDEXES)`);
  // A commit that had chosen the default partition for a row, and waited for it, would fail once the row belonged
  // elsewhere. So where the span is near, commits wait at the parent instead.
  if (partition.from <= now + HOUR_MS) await tx.$executeRawUnsafe(`LOCK TABLE ONLY ${table}`);
  await tx.$executeRawUnsafe(`LOCK TABLE ${table}_rest`);
  await tx.$executeRaw`
    WITH strays AS (DELETE FROM ${Prisma.raw(`${table}_rest`)} WHERE ${within(partition)} RETURNING *)
    INSERT INTO ${Prisma.raw(name)} SELECT * FROM strays`;
  await tx.$executeRawUnsafe(`ALTER TABLE ${table} ATTACH PARTITION ${name} ${boundsOf(partition)}`);
}

/** Undefined if a lock could not be had. */
async function unlessBusy<Value>(db: Db, work: (tx: Transaction) => Promise<Value>): Promise<Value | undefined> {
  for (let attempt = 0; attempt < LOCK_ATTEMPTS; attempt += 1) {
    try {
      return await db.$transaction(
        async (tx) => {
          await tx.$executeRawUnsafe(`SET LOCAL lock_timeout = '${LOCK_WAIT}'`);
          return work(tx);
        },
        { maxWait: MINUTE_MS, timeout: MINUTE_MS },
      );
    } catch (error) {
      if (!LOCK_NOT_AVAILABLE.test(String(error))) throw error;
      await sleep(LOCK_REST_MS);
    }
  }
  return undefined;
}
