import { plural } from '@/lib/units';
import type { FileImport } from '@/server/db/generated/client';
import { fromJson } from '@/server/db/json';
import { audit } from '../audit';
import type { Context } from '../context';
import { ConflictError, NotFoundError } from '../errors';
import {
  SIMULATED_SERVER,
  type CellLoad,
  type ImportState,
  type Origin,
  type Outcome,
  type Reading,
} from '../schemas/imports';
import type { Mapping } from '../schemas/mapping';
import type { ImportJob } from './imports-port';

const CELLS_LISTED = 100;
const SHOWN = { state: { not: 'removing' } };

export interface ImportView extends Outcome {
  readonly id: number;
  readonly name: string;
  readonly origin: Origin;
  readonly author: string;
  readonly state: ImportState;
  /** From 0 to 1. */
  readonly progress: number;
  readonly message: string | null;
  readonly reading: Reading | null;
  readonly newCells: number;
  readonly overlapsImport: number | null;
  readonly createdAt: number;
  readonly expiresAt: number;
}

function viewOf({ imports, retentionMs }: Context, row: Omit<FileImport, 'cells'>): ImportView {
  const job = imports.job(row.id);
  const progress = row.state === 'running' ? job?.progress : 1;
  const state = row.state === 'stored' ? 'running' : (row.state as ImportState);
  return {
    ...row,
    origin: row.origin as Origin,
    state: job && progress === undefined ? 'waiting' : state,
    progress: progress ?? 0,
    reading: fromJson<Reading | null>(row.reading),
    createdAt: row.createdAt.getTime(),
    expiresAt: row.createdAt.getTime() + retentionMs,
  };
}

function missing(id: number): NotFoundError {
  return new NotFoundError(`There is no import ${id}. It may have been removed, or have expired.`);
}

/** Newest first. */
export async function listImports(
  context: Context,
  { before, limit }: { before?: number | undefined; limit: number },
): Promise<{ items: ImportView[]; next: number | null }> {
  const rows = await context.db.fileImport.findMany({
    where: { ...SHOWN, id: { lt: before } },
    omit: { cells: true },
    orderBy: { id: 'desc' },
    take: limit + 1,
  });
  const items = rows.slice(0, limit).map((row) => viewOf(context, row));
  return { items, next: rows.length > limit ? (items.at(-1)?.id ?? null) : null };
}

export async function getImport(context: Context, id: number): Promise<ImportView> {
  const row = await context.db.fileImport.findFirst({ where: { ...SHOWN, id }, omit: { cells: true } });
  if (!row) throw missing(id);
  return viewOf(context, row);
}

/** The last one that added anything. */
export async function latestImport(context: Context): Promise<ImportView | null> {
  const row = await context.db.fileImport.findFirst({
    where: { state: 'done', added: { gt: 0 } },
    omit: { cells: true },
    orderBy: { id: 'desc' },
  });
  return row && viewOf(context, row);
}

/** The busiest of those whose names hold `search`. */
export async function cellsOfImport(
  { db }: Context,
  { id, search }: { id: number; search: string },
): Promise<{ items: CellLoad[]; total: number }> {
  const row = await db.fileImport.findFirst({ where: { ...SHOWN, id }, select: { cells: true } });
  if (!row) throw missing(id);
  const found = (fromJson<CellLoad[] | null>(row.cells) ?? [])
    .filter(({ cell }) => cell.toLowerCase().includes(search.trim().toLowerCase()))
    .sort((a, b) => b.peakPct - a.peakPct || b.meanPct - a.meanPct);
  return { items: found.slice(0, CELLS_LISTED), total: found.length };
}

export function requireRealNetwork({ kind }: Context): void {
  if (kind !== 'real') throw new ConflictError(SIMULATED_SERVER);
}

/** With no preview, so a question refuses the file. */
export async function importFile(
  context: Context,
  file: { name: string; bytes: AsyncIterable<Uint8Array>; mapping: Mapping | undefined },
): Promise<ImportJob> {
  requireRealNetwork(context);
  const { imports, actor } = context;
  return imports.start(await imports.receive(file.name, file.bytes), { actor, origin: 'api', mapping: file.mapping });
}

/** One that was stored before it could be stopped stays, and the answer shows it. */
export async function cancelImport(context: Context, id: number): Promise<ImportView> {
  const job = context.imports.job(id);
  job?.cancel();
  await job?.ended;
  return getImport(context, id);
}

/** Its cells stay: somebody may have set them up since. */
export async function removeImport(context: Context, id: number): Promise<void> {
  const { name, added } = await cancelImport(context, id);
  await context.db.$transaction(async (tx) => {
    const { count } = await tx.fileImport.updateMany({ where: { ...SHOWN, id }, data: { state: 'removing' } });
    if (count === 0) throw missing(id);
    const summary = `Removed the import, with ${plural(added, 'sample')}.`;
    await audit(tx, context.actor, { action: 'import.remove', target: name, summary });
  });
  context.pulses.touch('sources');
  await context.imports.purge(id);
}
