import path from 'node:path';
import { fromJson, toJson } from '@/server/db/json';
import { audit } from '../audit';
import type { Context } from '../context';
import { ConflictError, NotFoundError } from '../errors';
import { reusable } from '../schemas/imports';
import type { Mapping, Survey } from '../schemas/mapping';
import { requireRealNetwork } from './imports';
import type { Understanding, Upload } from './imports-port';

const CELLS_NAMED = 24;
const HELD_FILES_LISTED = 20;

export interface Preview extends Pick<Understanding, 'savedFrom'> {
  readonly survey: Omit<Survey, 'cells'>;
  readonly cellCount: number;
  readonly newCellCount: number;
  /** The first few. */
  readonly cells: { readonly cell: string; readonly isNew: boolean }[];
}

export interface UploadView {
  readonly name: string;
  readonly progress: number | null;
  readonly fault: string | null;
  readonly preview: Preview | null;
}

export interface SavedMappingView {
  readonly fingerprint: string;
  readonly mapping: Mapping;
  readonly fileName: string;
  readonly author: string;
  readonly savedAt: number;
}

export interface FolderView {
  readonly path: string;
  readonly fault: string | null;
  readonly arriving: number;
  /** Files that could not be imported by themselves: how many, and the latest. */
  readonly heldCount: number;
  readonly held: { readonly path: string; readonly name: string; readonly asks: boolean; readonly message: string }[];
}

function requireUpload({ imports }: Context, id: string): Upload {
  const upload = imports.upload(id);
  if (!upload) throw new NotFoundError('The server no longer holds this file. Choose it again.');
  return upload;
}

export async function viewUpload(context: Context, id: string): Promise<UploadView> {
  const { name, progress = null, fault = null, understanding } = requireUpload(context, id);
  return { name, progress, fault, preview: understanding ? await previewOf(context, understanding) : null };
}

async function previewOf({ runtime }: Context, understanding: Understanding): Promise<Preview> {
  const { cells: names, ...survey } = understanding.survey;
  const cells = await runtime.read((network) => names.map((cell) => ({ cell, isNew: !network.cells.has(cell) })));
  const newCellCount = cells.filter(({ isNew }) => isNew).length;
  const { savedFrom } = understanding;
  return { savedFrom, survey, cellCount: cells.length, newCellCount, cells: cells.slice(0, CELLS_NAMED) };
}

export function examineUpload(context: Context, id: string, mapping: Mapping): void {
  void requireUpload(context, id).examine(mapping);
}

/** Imports it as it was last shown. */
export async function importUpload(context: Context, id: string, options: { save: boolean }): Promise<{ id: number }> {
  requireRealNetwork(context);
  const upload = requireUpload(context, id);
  const { understanding, progress, fault } = upload;
  if (!understanding || progress !== undefined) throw new ConflictError(fault ?? 'The file is still being read.');
  const objection = fault ?? understanding.survey.questions[0]?.cause;
  if (objection) throw new ConflictError(objection);

  const job = await context.imports.start(upload, { actor: context.actor, origin: 'console' });
  if (options.save) await saveMapping(context, upload.name, understanding);
  return { id: job.id };
}

async function saveMapping(
  { db, actor, pulses }: Context,
  fileName: string,
  understanding: Understanding,
): Promise<void> {
  const { survey, chosen, fingerprint = survey.fingerprint } = understanding;
  const mapping = toJson(reusable(survey.mapping, chosen));
  const fields = { mapping, fileName, author: actor.name, savedAt: new Date() };
  await db.$transaction(async (tx) => {
    await tx.savedMapping.upsert({ where: { fingerprint }, create: { fingerprint, ...fields }, update: fields });
    // The watcher looks at them afresh: this may be their answer.
    await tx.watchedFile.deleteMany({ where: { state: { not: 'taken' } } });
    const summary = 'Saved its mapping for files with the same columns.';
    await audit(tx, actor, { action: 'mapping.save', target: fileName, summary, after: mapping as object });
  });
  pulses.touch('sources');
}

export async function listSavedMappings({ db }: Context): Promise<SavedMappingView[]> {
  const rows = await db.savedMapping.findMany({ orderBy: { savedAt: 'desc' } });
  return rows.map((row) => ({ ...row, mapping: fromJson<Mapping>(row.mapping), savedAt: row.savedAt.getTime() }));
}

export async function deleteSavedMapping({ db, actor, pulses }: Context, fingerprint: string): Promise<void> {
  await db.$transaction(async (tx) => {
    const saved = await tx.savedMapping.findUnique({ where: { fingerprint } });
    if (!saved) throw new NotFoundError('That mapping has been deleted already.');
    await tx.savedMapping.deleteMany({ where: { fingerprint } });
    const [summary, before] = ['Deleted the mapping saved from it.', fromJson<Mapping>(saved.mapping)];
    await audit(tx, actor, { action: 'mapping.delete', target: saved.fileName, summary, before });
  });
  pulses.touch('sources');
}

export async function viewFolder({ db, imports: { folder } }: Context): Promise<FolderView | null> {
  if (!folder) return null;
  const where = { state: { not: 'taken' } };
  const rows = await db.watchedFile.findMany({ where, orderBy: { at: 'desc' }, take: HELD_FILES_LISTED });
  return {
    path: folder.path,
    fault: folder.fault ?? null,
    arriving: folder.arriving,
    heldCount: await db.watchedFile.count({ where }),
    held: rows.map((row) => ({
      path: row.path,
      name: path.relative(folder.path, row.path),
      asks: row.state === 'question',
      message: row.message ?? '',
    })),
  };
}

/** Only a file that the watcher has itself held back can be opened, whatever path is asked for. */
export async function openHeldFile({ db, imports: { folder } }: Context, file: string): Promise<{ id: string }> {
  const held = await db.watchedFile.findFirst({ where: { path: file, state: { not: 'taken' } } });
  if (!folder || !held) throw new NotFoundError('That file is no longer waiting.');
  const upload = await folder.copy(held.path);
  void upload.examine({});
  return { id: upload.id };
}
