import type { Decision, DecisionCause, DecisionKind } from '@/server/engine';
import type { Db } from '../client';
import { Prisma } from '../generated/client';
import { decisionCounts } from '../history/counts';
import { matching, SORT, spanOf, type DecisionFilter } from '../history/filter';
import { within } from '../history/spans';
import type { StoredDecision } from '../write-batch';
import { bucketOf } from './buckets';

export type { DecisionFilter };

/** For each one wanted, this many decisions are looked through before the rest are sought sort by sort. */
const LOOKED_THROUGH = 20;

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
  { order, after, limit }: { order: 'oldest' | 'newest'; after?: DecisionPosition; limit: number },
): Promise<StoredDecision[]> {
  const [beyond, direction] = order === 'oldest' ? ['>', 'ASC'] : ['<', 'DESC'];
  const inOrder = Prisma.raw(`ORDER BY at ${direction}, id ${direction}`);
  // Postgres does not rule out partitions by a comparison of rows, so the time is given by itself too.
  const resume = after
    ? Prisma.sql`at ${Prisma.raw(`${beyond}=`)} ${new Date(after.at)}
                 AND (at, id) ${Prisma.raw(beyond)} (${new Date(after.at)}, ${after.id})`
    : Prisma.sql`true`;
  const ahead = Prisma.sql`${within(spanOf(filter))} AND ${resume} AND ${matching({ cell: filter.cell })}`;
  const firstOf = async (source: Prisma.Sql): Promise<StoredDecision[]> => {
    const rows = await db.$queryRaw<{ id: bigint; detail: Decision }[]>`
      SELECT id, detail FROM ${source} ${inOrder} LIMIT ${limit}`;
    return rows.map(({ id, detail }) => ({ id: Number(id), ...detail }));
  };

  if ((filter.id ?? filter.ue) !== undefined)
    return firstOf(Prisma.sql`decision WHERE ${ahead} AND ${matching(filter)}`);
  const near = await firstOf(Prisma.sql`
    (SELECT * FROM decision WHERE ${ahead} ${inOrder} LIMIT ${limit * LOOKED_THROUGH}) AS near WHERE ${matching(filter)}`);
  if (near.length === limit) return near;
  return firstOf(Prisma.sql`
    (SELECT DISTINCT ${SORT} FROM (${await decisionCounts(db, filter)}) AS counts) AS sort,
    LATERAL (
      SELECT at, id, detail FROM decision
      WHERE (${SORT}) = (sort.arp_level, sort.critical, sort.kind, sort.cause, sort.service) AND ${ahead}
      ${inOrder} LIMIT ${limit}) AS found`);
}

export async function countDecisions(db: Db, filter: DecisionFilter): Promise<DecisionCount[]> {
  return db.$queryRaw`
    SELECT kind, cause, critical, sum(count)::int AS count
    FROM (${await decisionCounts(db, filter)}) AS counts GROUP BY 1, 2, 3`;
}

export async function countDecisionsOverTime(
  db: Db,
  filter: DecisionFilter,
  bucketMs: number,
): Promise<{ at: number; kind: DecisionKind; cause: DecisionCause; count: number }[]> {
  const rows = await db.$queryRaw<{ bucket: Date; kind: DecisionKind; cause: DecisionCause; count: number }[]>`
    SELECT ${bucketOf(bucketMs)} AS bucket, kind, cause, sum(count)::int AS count
    FROM (${await decisionCounts(db, filter, { bucketMs })}) AS counts GROUP BY 1, 2, 3`;
  return rows.map(({ bucket, ...rest }) => ({ at: bucket.getTime(), ...rest }));
}

/** The commonest values of each dimension. Only that of the cell needs the larger rollups. */
export async function countDecisionsByDimension(
  db: Db,
  filter: DecisionFilter,
  most: number,
): Promise<{ dimension: Dimension; value: string; count: number }[]> {
  return db.$queryRaw`
    SELECT dimension, value, count FROM (
      SELECT *, row_number() OVER (PARTITION BY dimension ORDER BY count DESC, value) AS place FROM (
        SELECT CASE WHEN cause IS NOT NULL THEN 'cause' WHEN service IS NOT NULL THEN 'service' ELSE 'arp' END AS dimension,
               coalesce(cause, service, arp_level::text) AS value, sum(count)::int AS count
        FROM (${await decisionCounts(db, filter)}) AS counts GROUP BY GROUPING SETS (cause, service, arp_level)
        UNION ALL
        SELECT 'cell', cell, sum(count)::int FROM (${await decisionCounts(db, filter, { byCell: true })}) AS counts GROUP BY cell
      ) counted
    ) ranked WHERE place <= ${most} ORDER BY place`;
}
