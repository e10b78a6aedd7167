import { randomUUID } from 'node:crypto';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { z } from 'zod';
import { InputError } from '@/lib/input-error';
import { HOUR_MS, MINUTE_MS } from '@/lib/time';
import { codeOf } from '@/server/db/embedded/errors';
import { readSetting, writeSetting } from '@/server/db/settings';
import { UnavailableError } from '@/server/runtime';
import type { Basics } from '@/server/services/context';
import type { Understanding, Upload } from '@/server/services/measurements/imports-port';
import type { Mapping } from '@/server/services/schemas/mapping';
import type { MeasurementFile } from '..';
import type { Queue } from './queue';
import { surveyInThread } from './thread';

/** Each has one piece of work in the queue at most, so this bounds the queue too. */
export const MOST_FILES = 16;
const KEPT_UNSEEN_MS = HOUR_MS;
const KEPT_UNSEEN_WHEN_FULL_MS = MINUTE_MS;

const settingSchema = z.object({ folder: z.uuid().optional() });
const folderNamed = (id: string): string => path.join(os.tmpdir(), `headroom-uploads-${id}`);

type Surroundings = Pick<Basics, 'db' | 'logger' | 'pulses'> & { readonly queue: Queue };

/** The private copies of the files that are being looked at or imported. */
export class Uploads {
  private readonly copies = new Map<string, Copy>();

  private constructor(
    private readonly folder: string,
    private readonly surroundings: Surroundings,
  ) {}

  /** The database remembers the folder, so that the next start can clear up after a crash. */
  static async open(surroundings: Surroundings): Promise<Uploads> {
    const { folder: last } = await readSetting(surroundings.db, 'uploads', settingSchema);
    if (last) await rm(folderNamed(last), { recursive: true, force: true }).catch(() => undefined);
    const folder = randomUUID();
    await writeSetting(surroundings.db, 'uploads', { folder });
    return new Uploads(folderNamed(folder), surroundings);
  }

  async receive(name: string, bytes: AsyncIterable<Uint8Array>, watched?: Upload['watched']): Promise<Upload> {
    if (this.copies.size >= MOST_FILES) await this.discardUnseen(KEPT_UNSEEN_WHEN_FULL_MS);
    if (this.copies.size >= MOST_FILES) {
      throw new UnavailableError(`Headroom has ${MOST_FILES} files in hand already. Try again shortly.`);
    }
    const id = randomUUID();
    const copy = new Copy(id, { name, path: path.join(this.folder, id) }, watched, this.surroundings, () =>
      this.copies.delete(id),
    );
    this.copies.set(id, copy);
    try {
      await mkdir(this.folder, { recursive: true, mode: 0o700 });
      await writeFile(copy.file.path, bytes, { flag: 'wx', mode: 0o600 });
    } catch (error) {
      await copy.discard();
      if (codeOf(error) === 'ECONNRESET') throw new InputError('The upload was cut off.');
      throw codeOf(error) === 'ENOSPC' ? new UnavailableError("The server's temporary folder is full.") : error;
    }
    copy.seenAt = Date.now();
    return copy;
  }

  find(id: string): Copy | undefined {
    const copy = this.copies.get(id);
    if (copy?.seenAt === undefined) return undefined;
    copy.seenAt = Date.now();
    return copy;
  }

  /** From here on nobody else can find it, and it does not expire. */
  claim(id: string): Copy | undefined {
    const copy = this.find(id);
    if (copy) copy.seenAt = undefined;
    return copy;
  }

  async discardUnseen(forMs = KEPT_UNSEEN_MS): Promise<void> {
    for (const copy of this.copies.values()) {
      if (copy.progress === undefined && Date.now() - (copy.seenAt ?? Infinity) > forMs) await copy.discard();
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.copies.values()].map((copy) => copy.discard()));
    await rm(this.folder, { recursive: true, force: true });
  }
}

export class Copy implements Upload {
  understanding: Understanding | undefined;
  fault: string | undefined;
  progress: number | undefined;
  /** Undefined while it arrives, and once it is claimed. */
  seenAt: number | undefined;
  private reading = new AbortController();
  private read: Promise<void> = Promise.resolve();

  constructor(
    readonly id: string,
    readonly file: MeasurementFile,
    readonly watched: Upload['watched'],
    private readonly surroundings: Surroundings,
    private readonly onDiscard: () => void,
  ) {}

  get name(): string {
    return this.file.name;
  }

  examine(mapping: Mapping): Promise<void> {
    this.reading.abort();
    this.reading = new AbortController();
    this.progress = 0;
    return (this.read = this.survey(mapping, this.reading.signal));
  }

  async discard(): Promise<void> {
    this.onDiscard();
    this.reading.abort();
    await this.read;
    await rm(this.file.path, { force: true });
  }

  private async survey(given: Mapping, signal: AbortSignal): Promise<void> {
    const { db, logger, pulses, queue } = this.surroundings;
    const show = (news: Partial<Pick<Copy, 'understanding' | 'fault' | 'progress'>>): void => {
      if (!signal.aborted) Object.assign(this, news);
      pulses.touch('sources');
    };
    const task = { file: this.file, given, fingerprint: this.understanding?.fingerprint };
    try {
      const understanding = await queue.run(signal, () =>
        surveyInThread(db, task, { signal, onProgress: (progress) => show({ progress }) }),
      );
      show({ understanding, fault: undefined, progress: undefined });
    } catch (error) {
      const foreseen = error instanceof InputError;
      if (!foreseen && !signal.aborted) logger.error({ err: error }, 'A file could not be read');
      const fault = foreseen ? error.message : "The file could not be read. The server's log has the details.";
      show({ fault, progress: undefined });
    }
  }
}
