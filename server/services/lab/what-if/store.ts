import { MINUTE_MS } from '@/lib/time';
import { plural } from '@/lib/units';
import type { Db } from '@/server/db/client';
import type { Prisma, WhatIfRun } from '@/server/db/generated/client';
import { fromJson, toJson } from '@/server/db/json';
import { audit } from '../../audit';
import { NotFoundError } from '../../errors';
import type { Actor } from '../../schemas/roles';
import {
  CELLS_PER_PAGE,
  policyLabel,
  type CellOutcome,
  type CellPageQuery,
  type WhatIfInputs,
  type WhatIfOutcome,
  type WhatIfSummary,
} from '../../schemas/what-if';

export const WHAT_IFS_KEPT = 500;
export const NO_SUCH_RUN = 'There is no such run. It may have made way for newer ones.';
const WHAT_IFS_LISTED = 20;
/** Few enough that preparing them does not hold up the server. */
const CELLS_PER_INSERT = 250;

export interface StoredWhatIf {
  readonly id: string;
  readonly inputs: WhatIfInputs;
  readonly summary: WhatIfSummary;
  readonly author: string;
  readonly createdAt: number;
}

export type ListedWhatIf = Pick<StoredWhatIf, 'id' | 'author' | 'createdAt'> &
  Pick<WhatIfInputs, 'fileName' | 'growth' | 'timeZone'> &
  Pick<WhatIfSummary, 'from' | 'to' | 'cellCount' | 'congestedCells'> & { readonly label: string };

function fromRow({ id, author, createdAt, inputs, summary }: WhatIfRun): StoredWhatIf {
  return { id, author, createdAt: createdAt.getTime(), inputs: fromJson(inputs), summary: fromJson(summary) };
}

/** Tells whether there is such a run. */
export async function markUsed(db: Db, id: string): Promise<boolean> {
  return (await db.whatIfRun.updateMany({ where: { id }, data: { usedAt: new Date() } })).count > 0;
}

export async function openWhatIf(db: Db, id: string): Promise<StoredWhatIf | undefined> {
  const [row] = await db.whatIfRun.updateManyAndReturn({ where: { id }, data: { usedAt: new Date() } });
  return row && fromRow(row);
}

export async function keepWhatIf(
  db: Db,
  id: string,
  inputs: WhatIfInputs,
  { summary, cells }: WhatIfOutcome,
  actor: Actor,
): Promise<void> {
  const rows = cells.map((outcome) => {
    const { cell, runsOutAt, peakPct, congestedMs, noDataMs, busyHour, dropped } = outcome;
    return { runId: id, cell, runsOutAt, peakPct, congestedMs, noDataMs, busyHour, dropped, outcome: toJson(outcome) };
  });
  const run = { id, author: actor.name, inputs: toJson(inputs), summary: toJson(summary) };
  const deed = `Replayed ${plural(cells.length, 'cell')} under ${policyLabel(inputs)} at a growth of ${inputs.growth}.`;
  await db.$transaction(
    async (tx) => {
      if ((await tx.whatIfRun.createMany({ data: run, skipDuplicates: true })).count === 0) return;
      while (rows.length > 0) await tx.whatIfCell.createMany({ data: rows.splice(0, CELLS_PER_INSERT) });
      await audit(tx, actor, { action: 'lab.what-if', target: id, summary: deed });
      const unused = await tx.whatIfRun.findMany({
        select: { id: true },
        orderBy: { usedAt: 'desc' },
        skip: WHAT_IFS_KEPT,
      });
      await tx.whatIfRun.deleteMany({ where: { id: { in: unused.map((each) => each.id) } } });
    },
    { timeout: 2 * MINUTE_MS },
  );
}

export async function listWhatIfs(db: Db): Promise<ListedWhatIf[]> {
  const rows = await db.whatIfRun.findMany({ orderBy: { createdAt: 'desc' }, take: WHAT_IFS_LISTED });
  return rows.map(fromRow).map(({ inputs, summary: { from, to, cellCount, congestedCells }, ...run }) => {
    const { fileName, growth, timeZone } = inputs;
    return { ...run, label: policyLabel(inputs), fileName, growth, timeZone, from, to, cellCount, congestedCells };
  });
}

const LEAST_HEADROOM: Prisma.WhatIfCellOrderByWithRelationInput[] = [{ runsOutAt: 'asc' }, { cell: 'asc' }];

/** A cell without the figure comes last in either order. */
export async function pageOfCells(db: Db, query: CellPageQuery): Promise<{ total: number; rows: CellOutcome[] }> {
  const { id, search, sort, order, page } = query;
  const where = { runId: id, cell: { contains: search.replace(/[\\%_]/g, '\\$&'), mode: 'insensitive' } } as const;
  const mayLack = sort === 'runsOutAt' || sort === 'busyHour' || sort === 'dropped';
  const [total, rows] = await Promise.all([
    db.whatIfCell.count({ where }),
    db.whatIfCell.findMany({
      where,
      orderBy: [{ [sort]: mayLack ? { sort: order, nulls: 'last' } : order }, ...LEAST_HEADROOM],
      skip: (page - 1) * CELLS_PER_PAGE,
      take: CELLS_PER_PAGE,
    }),
  ]);
  return { total, rows: rows.map(({ outcome }) => fromJson(outcome)) };
}

export async function exportWhatIf(db: Db, id: string): Promise<StoredWhatIf & WhatIfOutcome> {
  const run = await openWhatIf(db, id);
  if (!run) throw new NotFoundError(NO_SUCH_RUN);
  const rows = await db.whatIfCell.findMany({ where: { runId: id }, orderBy: LEAST_HEADROOM });
  return { ...run, cells: rows.map(({ outcome }) => fromJson(outcome)) };
}
