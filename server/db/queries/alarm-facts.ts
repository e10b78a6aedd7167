import type { Db } from '../client';
import { Prisma } from '../generated/client';
import type { CellEventRow } from '../write-batch';

const AT_MS = Prisma.raw('(extract(epoch FROM at) * 1000)::float8 AS at');

// There is one writer, so ids are committed in order, and reading on from an id misses nothing.

export function cellEventsAfter(db: Db, id: number, limit: number): Promise<(CellEventRow & { id: number })[]> {
  return db.$queryRaw`
    SELECT id::float8, cell, ${AT_MS}, previous_level::int AS "previousLevel", level::int, load_pct AS "loadPct",
           direction, unrelieved, stuck_at_level::int AS "stuckAtLevel"
    FROM cell_event WHERE id > ${id} ORDER BY cell_event.id LIMIT ${limit}`;
}

export function criticalLossesIn(
  db: Db,
  ids: { after: number; upTo: number },
  limit: number,
): Promise<{ id: number; cell: string; at: number; refused: boolean; service: string }[]> {
  return db.$queryRaw`
    SELECT id::float8, cell, ${AT_MS}, kind = 'REFUSAL' AS refused, service
    FROM decision WHERE id > ${ids.after} AND id <= ${ids.upTo} AND critical AND kind IN ('DROP', 'REFUSAL')
    ORDER BY decision.id LIMIT ${limit}`;
}
