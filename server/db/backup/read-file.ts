import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '@/lib/input-error';
import { codeOf, messageOf } from '../embedded/errors';
import { CHECKSUM_BYTES, END_MARK, FORMAT, LENGTH_BYTES, SIGNATURE, signatureOf } from './format';
import { manifestSchema, type Manifest } from './manifest';

/** Far above any that is written, so that a damaged length is not waited for. */
const LARGEST_FRAME = 2 ** 26;

const CUT_OFF = 'is cut off before its end';
const DAMAGED = 'is damaged';
const FOREIGN = 'is not a Headroom backup';
const FAULTS: Partial<Record<string, string>> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder, not a backup',
  EACCES: 'may not be read by this user',
  Z_BUF_ERROR: CUT_OFF,
  Z_DATA_ERROR: DAMAGED,
};

/** Call `manifest`, then `rows` for each of its tables, then `finish`. Any fault of the file is an InputError. */
export class BackupReader {
  private readonly stream: Readable;
  private readonly chunks: AsyncIterator<Buffer, undefined>;
  private readonly hash = createHash('sha256');
  private held: Buffer = Buffer.alloc(0);

  constructor(private readonly file: string) {
    // Errors reach whoever reads the last stream.
    this.stream = pipeline(createReadStream(file), createGunzip(), () => undefined);
    this.chunks = this.stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  }

  async manifest(): Promise<Manifest> {
    const signature = await this.take(signatureOf(FORMAT).length, FOREIGN);
    const format = SIGNATURE.exec(signature.toString())?.[1];
    if (format === undefined) throw this.fault(FOREIGN);
    if (Number(format) > FORMAT) throw this.fault('was made by a newer Headroom. Restore it with that version');
    const text = (await this.frame()).toString();
    try {
      return manifestSchema.parse(JSON.parse(text));
    } catch {
      throw this.fault(DAMAGED);
    }
  }

  async *rows(): AsyncGenerator<Buffer> {
    for (let frame = await this.frame(); frame.length > 0; frame = await this.frame()) yield frame;
  }

  async skipRows(): Promise<void> {
    while ((await this.frame()).length > 0);
  }

  async finish(): Promise<void> {
    const ended = (await this.take(LENGTH_BYTES)).readUInt32BE() === END_MARK;
    const isWhole = ended && this.hash.digest().equals(await this.take(CHECKSUM_BYTES));
    if (!isWhole || this.held.length > 0 || (await this.nextChunk())) throw this.fault(DAMAGED);
  }

  close(): void {
    this.stream.destroy();
  }

  private async frame(): Promise<Buffer> {
    const length = await this.take(LENGTH_BYTES);
    if (length.readUInt32BE() > LARGEST_FRAME) throw this.fault(DAMAGED);
    const content = await this.take(length.readUInt32BE());
    this.hash.update(length).update(content);
    return content;
  }

  private async take(count: number, fault?: string): Promise<Buffer> {
    const parts = [this.held];
    for (let size = this.held.length; size < count;) {
      const chunk = await this.nextChunk(fault);
      if (!chunk) throw this.fault(fault ?? CUT_OFF);
      parts.push(chunk);
      size += chunk.length;
    }
    const all = parts.length === 1 ? this.held : Buffer.concat(parts);
    this.held = all.subarray(count);
    return all.subarray(0, count);
  }

  private async nextChunk(fault?: string): Promise<Buffer | undefined> {
    try {
      return (await this.chunks.next()).value;
    } catch (error) {
      if (fault && messageOf(error) === 'incorrect header check') throw this.fault(fault);
      throw this.fault(FAULTS[codeOf(error) ?? ''] ?? `cannot be read: ${messageOf(error)}`);
    }
  }

  private fault(what: string): InputError {
    return new InputError(`${this.file} ${what}. Nothing was restored.`);
  }
}
