import type { Decision, DecisionCause, DecisionKind } from '@/server/engine';
import type { Db } from '../client';
import { Prisma } from '../generated/client';
import type { StoredDecision } from '../write-batch';
import { bucketOf } from './buckets';

export interface DecisionFilter {
  readonly kinds?: readonly DecisionKind[];
  readonly id?: number;
  /** From is included, to is not. */
  readonly from?: number;
  readonly to?: number;
  readonly cause?: string;
  readonly service?: string;
  readonly arp?: number;
  readonly cell?: string;
  readonly ue?: string;
  readonly critical?: boolean;
}

export interface DecisionPosition {
  readonly at: number;
  readonly id: number;
}

export interface DecisionCount {
  readonly kind: DecisionKind;
  readonly cause: DecisionCause;
  readonly critical: boolean;
  readonly count: number;
}

export type Dimension = 'cause' | 'service' | 'arp' | 'cell';

export async function findDecisions(
  db: Db,
  filter: DecisionFilter,
  page: { order: 'oldest' | 'newest'; after?: DecisionPosition; limit: number },
): Promise<StoredDecision[]> {
  const [beyond, direction] = page.order === 'oldest' ? ['>', 'ASC'] : ['<', 'DESC'];
  const resume = page.after
    ? Prisma.sql`AND (at, id) ${Prisma.raw(beyond)} (${new Date(page.after.at)}, ${page.after.id})`
    : Prisma.empty;
  const rows = await db.$queryRaw<{ id: bigint; detail: Decision }[]>`
    SELECT id, detail FROM decision WHERE ${conditions(filter)} ${resume}
    ORDER BY at ${Prisma.raw(direction)}, id ${Prisma.raw(direction)} LIMIT ${page.limit}`;
  return rows.map(({ id, detail }) => ({ ...detail, id: Number(id) }));
}

export function countDecisions(db: Db, filter: DecisionFilter): Promise<DecisionCount[]> {
  return db.$queryRaw`
    SELECT kind, cause, critical, count(*)::int AS count FROM decision WHERE ${conditions(filter)} GROUP BY 1, 2, 3`;
}

export async function countDecisionsOverTime(
  db: Db,
  filter: DecisionFilter,
  bucketMs: number,
): Promise<{ at: number; kind: DecisionKind; cause: DecisionCause; count: number }[]> {
  const rows = await db.$queryRaw<{ bucket: Date; kind: DecisionKind; cause: DecisionCause; count: number }[]>`
    SELECT ${bucketOf(bucketMs)} AS bucket, kind, cause, count(*)::int AS count
    FROM decision WHERE ${conditions(filter)} GROUP BY 1, 2, 3`;
  return rows.map(({ bucket, ...rest }) => ({ at: bucket.getTime(), ...rest }));
}

/** The commonest values of each dimension, in one pass over the rows. */
export function countDecisionsByDimension(
  db: Db,
  filter: DecisionFilter,
  most: number,
): Promise<{ dimension: Dimension; value: string; count: number }[]> {
  return db.$queryRaw`
    SELECT dimension, value, count FROM (
      SELECT *, row_number() OVER (PARTITION BY dimension ORDER BY count DESC, value) AS place FROM (
        SELECT CASE WHEN cause IS NOT NULL THEN 'cause' WHEN service IS NOT NULL THEN 'service'
                    WHEN cell IS NOT NULL THEN 'cell' ELSE 'arp' END AS dimension,
               coalesce(cause, service, cell, arp_level::text) AS value, count(*)::int AS count
        FROM decision WHERE ${conditions(filter)}
        GROUP BY GROUPING SETS (cause, service, cell, arp_level)
      ) counted
    ) ranked WHERE place <= ${most} ORDER BY place`;
}

function conditions(filter: DecisionFilter): Prisma.Sql {
  const when = <Value>(value: Value | undefined, condition: (value: Value) => Prisma.Sql): Prisma.Sql[] =>
    value === undefined ? [] : [condition(value)];
  return Prisma.join(
    [
      Prisma.sql`true`,
      ...when(filter.kinds, (kinds) => Prisma.sql`kind IN (${Prisma.join(kinds)})`),
      ...when(filter.id, (id) => Prisma.sql`id = ${id}`),
      ...when(filter.from, (from) => Prisma.sql`at >= ${new Date(from)}`),
      ...when(filter.to, (to) => Prisma.sql`at < ${new Date(to)}`),
      ...when(filter.cause, (cause) => Prisma.sql`cause = ${cause}`),
      ...when(filter.service, (service) => Prisma.sql`service = ${service}`),
      ...when(filter.arp, (arp) => Prisma.sql`arp_level = ${arp}`),
      ...when(filter.cell, (cell) => Prisma.sql`cell = ${cell}`),
      ...when(filter.ue, (ue) => Prisma.sql`ue = ${ue}`),
      ...when(filter.critical, (critical) => Prisma.sql`critical = ${critical}`),
    ],
    ' AND ',
  );
}
