import type { Db } from '@/server/db/client';
import { Prisma } from '@/server/db/generated/client';
import { deleteInSteps } from '@/server/db/history/delete-in-steps';
import { fromJson } from '@/server/db/json';
import type { Metrics } from '@/server/engine';
import type { Context } from '@/server/services/context';
import { discoverCells, offerMeasurements, type Measurement } from '@/server/services/measurements/intake';
import type { CellLoad } from '@/server/services/schemas/imports';

// Small enough that no command waits long behind them.
const CELLS_PER_CHANGE = 200;

/** Adds the cells of a stored import and offers its fresh samples. Every step can be repeated after a crash. */
export async function settle(
  context: Pick<Context, 'db' | 'runtime' | 'actor' | 'silentAfterMs'>,
  id: number,
): Promise<void> {
  const { db, runtime, silentAfterMs } = context;
  const where = { id, state: 'stored' };
  const row = await db.fileImport.findFirst({ where, select: { cells: true } });
  if (!row) return;

  const names = fromJson<CellLoad[]>(row.cells).map(({ cell }) => cell);
  let newCells = 0;
  for (let start = 0; start < names.length; start += CELLS_PER_CHANGE) {
    newCells += (await discoverCells(context, names.slice(start, start + CELLS_PER_CHANGE))).length;
  }
  await offerMeasurements(context, await newestSince(db, id, runtime.now() - silentAfterMs));
  await db.fileImport.updateMany({ where, data: { state: 'done', newCells } });
}

/** From what was stored, so that a row which disagreed with the history is never acted on. */
async function newestSince(db: Db, id: number, since: number): Promise<Measurement[]> {
  const rows = await db.$queryRaw<
    { cell: string; at: Date; dl: number | null; ul: number | null; metrics: Metrics | null }[]
  >`
    SELECT DISTINCT ON (cell) cell, at, metrics,
           CASE WHEN NOT dl_modelled THEN dl_pct END AS dl, CASE WHEN NOT ul_modelled THEN ul_pct END AS ul
    FROM sample WHERE import_id = ${id} AND at >= ${new Date(since)} ORDER BY cell, at DESC`;
  return rows.map(({ cell, at, dl, ul, metrics }) => ({
    cell,
    at: at.getTime(),
    dlPct: dl ?? undefined,
    ulPct: ul ?? undefined,
    metrics: metrics ?? undefined,
  }));
}

/** For an import that the server or its database walked out on. A watched file is then taken again. */
export async function giveUp(db: Db, id: number): Promise<void> {
  const message = 'The import was interrupted, and nothing was stored.';
  await db.$transaction(async (tx) => {
    const { count } = await tx.fileImport.updateMany({
      where: { id, state: 'running' },
      data: { state: 'failed', message },
    });
    if (count > 0) await tx.watchedFile.deleteMany({ where: { importId: id } });
  });
}

export async function purge(db: Db, id: number, signal: AbortSignal): Promise<void> {
  await db.fileImport.updateMany({ where: { id }, data: { state: 'removing' } });
  await db.networkLoad.deleteMany({ where: { importId: id } });
  await db.networkLoadFine.deleteMany({ where: { importId: id } });
  await deleteInSteps(db, { table: 'sample', among: Prisma.sql`import_id = ${id}` }, signal);
  signal.throwIfAborted();
  await db.$transaction([
    db.fileImport.updateMany({ where: { overlapsImport: id }, data: { overlapsImport: null } }),
    db.fileImport.deleteMany({ where: { id } }),
  ]);
}
