import { open, type FileHandle } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { InputError } from '@/lib/input-error';
import { checkUnpacked, openScratchFile, type ByteSource, type ReadOptions } from '../bytes';
import { Decoder } from '../text';

const MOST_PARTS = 10_000;
const CHUNK_BYTES = 16_384;

/** A stream of the handle's own would close it when it is dropped half read. */
class HandleReader extends yauzl.RandomAccessReader {
  constructor(private readonly file: FileHandle) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.range(start, end), { objectMode: false });
  }

  private async *range(start: number, end: number): AsyncIterable<Buffer> {
    for (let at = start; at < end; at += CHUNK_BYTES) {
      const { buffer, bytesRead } = await this.file.read(Buffer.alloc(Math.min(CHUNK_BYTES, end - at)), {
        position: at,
      });
      yield buffer.subarray(0, bytesRead);
    }
  }
}

function asDamage(error: unknown): InputError {
  return error instanceof InputError ? error : new InputError('the workbook is cut short or damaged');
}

function listEntries(zip: ZipFile): Promise<Map<string, Entry>> {
  if (zip.entryCount > MOST_PARTS) throw new InputError('the archive has too many parts to be a workbook');
  const entries = new Map<string, Entry>();
  return new Promise((resolve, reject) => {
    zip.on('entry', (entry: Entry) => entries.set(entry.fileName.toLowerCase(), entry));
    zip.on('end', () => resolve(entries)).on('error', reject);
  });
}

/** The parts of a ZIP file. */
export class Archive {
  private constructor(
    private readonly file: FileHandle,
    private readonly zip: ZipFile,
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  static async open(source: ByteSource, options: ReadOptions): Promise<Archive> {
    // A ZIP file is read from its end, so a gzipped one is unpacked first.
    const file = await (source.gzipped ? openScratchFile() : open(source.path));
    try {
      if (source.gzipped) for await (const chunk of source.chunks(options)) await file.appendFile(chunk);
      const { size } = await file.stat();
      const openZip = promisify<HandleReader, number, yauzl.Options, ZipFile>(yauzl.fromRandomAccessReader);
      const zip = await openZip(new HandleReader(file), size, { autoClose: false });
      return new Archive(file, zip, await listEntries(zip));
    } catch (error) {
      await file.close();
      options.signal?.throwIfAborted();
      throw asDamage(error);
    }
  }

  /** Unpacked; undefined for a part that is not there. */
  sizeOf(part: string): number | undefined {
    return this.entries.get(part.toLowerCase())?.uncompressedSize;
  }

  text(part: string, options: ReadOptions): AsyncIterable<string> {
    return new Decoder().decodeAll(this.bytes(part, options));
  }

  close(): Promise<void> {
    return this.file.close();
  }

  private async *bytes(part: string, { signal, onProgress }: ReadOptions): AsyncIterable<Buffer> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw new InputError(`the workbook is damaged: it lacks ${part}`);
    // The stream fails as soon as it gives more than the size that is stated.
    checkUnpacked(entry.uncompressedSize, entry.compressedSize);
    let read = 0;
    try {
      const stream = await promisify<Entry, Readable>(this.zip.openReadStream.bind(this.zip))(entry);
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        signal?.throwIfAborted();
        read += chunk.length;
        onProgress?.(read / entry.uncompressedSize);
        yield chunk;
      }
    } catch (error) {
      signal?.throwIfAborted();
      throw asDamage(error);
    }
  }
}
