import { open } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '@/lib/input-error';
import type { Transaction } from '@/server/db/client';
import { messageOf } from '@/server/db/embedded/errors';
import { HEADROOM_ITSELF } from '@/server/services/access';
import type { Basics } from '@/server/services/context';
import { ConflictError, NotFoundError } from '@/server/services/errors';
import type { Imports, Upload, WatchedFolder } from '@/server/services/measurements/imports-port';
import { MAX_UPLOAD_MIB, printable, TOO_LARGE } from '@/server/services/schemas/imports';
import { endsMidLine, listFiles, lookAt, type Listed } from './folder';
import type { Uploads } from './uploads';

/** How many times longer a table must have been still if its last line has no end. */
const MID_LINE_PATIENCE = 6;

export interface WatchOptions {
  readonly folder: string;
  /** How long a file must have been still. */
  readonly settleMs: number;
}

export async function noteWatched(
  db: Transaction,
  { path: file, signature }: Pick<Listed, 'path' | 'signature'>,
  { state, message, importId }: { state: 'taken' | 'question' | 'refused'; message?: string; importId?: number },
): Promise<void> {
  const fields = {
    signature,
    state,
    message: message ? printable(message) : null,
    importId: importId ?? null,
    at: new Date(),
  };
  await db.watchedFile.upsert({ where: { path: file }, create: { path: file, ...fields }, update: fields });
}

/** Polls, since network shares send no events. It only ever reads the folder. */
export class Watcher implements WatchedFolder {
  readonly path: string;
  fault: string | undefined;
  /** By this machine's own clock: a share's may differ, and copying tools keep a file's old time. */
  private stillSince = new Map<string, { signature: string; at: number }>();

  constructor(
    private readonly basics: Basics,
    private readonly uploads: Uploads,
    private readonly start: Imports['start'],
    private readonly options: WatchOptions,
  ) {
    this.path = options.folder;
  }

  get arriving(): number {
    return this.stillSince.size;
  }

  async poll(stopping: AbortSignal): Promise<void> {
    const files = await listFiles(this.path).catch((error: unknown) => {
      this.fault = `The folder cannot be read: ${messageOf(error)}`;
    });
    if (!files) return;
    this.fault = undefined;

    const now = performance.now();
    const waiting = (await this.notDealtWith(files)).map((file) => {
      const seen = this.stillSince.get(file.path);
      return { ...file, at: seen?.signature === file.signature ? seen.at : now };
    });
    this.stillSince = new Map(waiting.map((file) => [file.path, file]));
    for (const file of waiting.sort((a, b) => a.changedAt - b.changedAt)) {
      if (stopping.aborted) return;
      if (!(await this.hasSettled(file, now - file.at))) continue;
      await this.take(file, stopping);
      this.stillSince.delete(file.path);
      this.basics.pulses.touch('sources');
    }
  }

  async copy(file: string): Promise<Upload> {
    const listed = await lookAt(file);
    if (!listed) throw new NotFoundError('That file has left the folder.');
    return this.copyOf(listed);
  }

  private async notDealtWith(files: readonly Listed[]): Promise<Listed[]> {
    const { db, retentionMs } = this.basics;
    const rows = await db.watchedFile.findMany({ omit: { message: true } });
    const present = new Set(files.map((file) => file.path));
    // A share that is away for a while looks empty, so what was taken is not forgotten at once.
    const gone = rows.filter(
      (row) => !present.has(row.path) && (row.state !== 'taken' || Date.now() - row.at.getTime() > retentionMs),
    );
    if (gone.length > 0)
      await db.$executeRaw`DELETE FROM watched_file WHERE path = ANY (${gone.map((row) => row.path)})`;
    const signatures = new Map(rows.map((row) => [row.path, row.signature]));
    return files.filter((file) => signatures.get(file.path) !== file.signature);
  }

  private async hasSettled(file: Listed, stillMs: number): Promise<boolean> {
    const { settleMs } = this.options;
    if (stillMs < settleMs) return false;
    return stillMs >= settleMs * MID_LINE_PATIENCE || !(await endsMidLine(file).catch(() => false));
  }

  private async take(file: Listed, stopping: AbortSignal): Promise<void> {
    const { db } = this.basics;
    let upload: Upload;
    try {
      upload = await this.copyOf(file);
    } catch (error) {
      if (error instanceof InputError) return noteWatched(db, file, { state: 'refused', message: error.message });
      if (error instanceof ConflictError) return;
      throw error;
    }

    await upload.examine({});
    const { fault, understanding } = upload;
    const questions = understanding?.survey.questions.map(({ cause }) => cause).join(' ');
    if (!fault && !questions && !stopping.aborted) {
      return (await this.start(upload, { actor: HEADROOM_ITSELF, origin: 'folder' })).ended;
    }
    await upload.discard();
    if (!stopping.aborted)
      await noteWatched(db, file, { state: fault ? 'refused' : 'question', message: fault ?? questions });
  }

  /** A copy, so that the file cannot change between its survey and its import. */
  private async copyOf(file: Listed): Promise<Upload> {
    if (file.size > MAX_UPLOAD_MIB * 2 ** 20) throw new InputError(TOO_LARGE);
    const handle = await open(file.path).catch((error: unknown) => {
      throw new InputError(`The file cannot be read: ${messageOf(error)}`);
    });
    const upload = await this.uploads
      .receive(printable(path.basename(file.path)), handle.createReadStream({ end: file.size }), file)
      .finally(() => handle.close());
    if ((await lookAt(file.path))?.signature === file.signature) return upload;
    await upload.discard();
    throw new ConflictError('That file is still being written.');
  }
}
