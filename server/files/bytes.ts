import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, stat, unlink, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '@/lib/input-error';
import { formatBytes, LIMITS } from './limits';

export interface ReadOptions {
  readonly signal?: AbortSignal;
  /** From 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

/** A file that can be read any number of times, unpacked if it is gzipped. */
export interface ByteSource {
  readonly path: string;
  readonly gzipped: boolean;
  chunks(options?: ReadOptions): AsyncIterable<Buffer>;
}

const CHUNK_BYTES = 65_536;

const READ_FAULTS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ERR_FS_FILE_TOO_LARGE: 'it is too large',
  ERR_STRING_TOO_LONG: 'it is too large',
};

export function readFault(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return READ_FAULTS[code ?? ''] ?? message;
}

export async function firstOf<Item>(items: AsyncIterable<Item>): Promise<Item | undefined> {
  for await (const item of items) return item;
  return undefined;
}

export async function openBytes(path: string): Promise<ByteSource> {
  const refuse = (error: unknown): never => {
    throw new InputError(readFault(error));
  };
  const stats = await stat(path).catch(refuse);
  if (stats.isFIFO()) throw new InputError('it is a pipe, which cannot be read twice: save it as a file');
  if (stats.size > LIMITS.fileBytes)
    throw new InputError(`the file is over the limit of ${formatBytes(LIMITS.fileBytes)}`);
  const magic = await firstOf<Buffer>(createReadStream(path, { end: 1 })).catch(refuse);
  const gzipped = magic?.toString('hex') === '1f8b';
  return { path, gzipped, chunks: (options = {}) => readChunks(path, stats.size, gzipped, options) };
}

export function checkUnpacked(unpacked: number, packed: number): void {
  if (unpacked > LIMITS.unpackedBytes) {
    throw new InputError(`the file unpacks to more than the limit of ${formatBytes(LIMITS.unpackedBytes)}`);
  }
  if (unpacked > LIMITS.freelyUnpackedBytes && unpacked > LIMITS.packingRatio * packed) {
    throw new InputError(`the file unpacks to more than the limit of ${LIMITS.packingRatio} times its size`);
  }
}

async function* readChunks(path: string, size: number, gzipped: boolean, options: ReadOptions): AsyncIterable<Buffer> {
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  // A failure reaches the loop below, through the last stream.
  const gunzip = gzipped ? pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined) : undefined;
  let unpacked = 0;
  try {
    for await (const chunk of (gunzip ?? file) as AsyncIterable<Buffer>) {
      options.signal?.throwIfAborted();
      unpacked += chunk.length;
      checkUnpacked(unpacked, gunzip?.bytesWritten ?? unpacked);
      options.onProgress?.(Math.min(1, file.bytesRead / size));
      yield chunk;
    }
  } catch (error) {
    const { code } = error as { code?: unknown };
    throw String(code).startsWith('Z_') ? new InputError('the gzip file is cut short or damaged') : error;
  }
}

/** A temporary file with no name, so that nothing is left behind however the process ends. */
export async function openScratchFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `headroom-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  await unlink(path);
  return file;
}

/** A slice keeps the whole text that it was cut from in memory. This copy does not. */
export function detached(slice: string): string {
  return Buffer.from(slice).toString();
}
