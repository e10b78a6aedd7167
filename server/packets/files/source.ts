import { fstat, read } from 'node:fs';
import { open, stat, type FileHandle } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { constants, createGunzip } from 'node:zlib';
import { InputError } from '@/lib/input-error';
import { checkUnpacked, readFault } from '@/server/files/bytes';
import type { Chunks } from './frames';

const CHUNK_BYTES = 2 ** 19;
const GZIP_MAGIC = 0x1f8b;

/** Gives a capture's bytes from their start, each time that it is called. Progress runs from 0 to 1. */
export type CaptureSource = (onProgress?: (share: number) => void) => Chunks;

const readAt = promisify(read);

export async function withCaptureFile<Result>(
  path: string,
  use: (source: CaptureSource) => Promise<Result>,
): Promise<Result> {
  const file = await openFile(path).catch((error: unknown) => {
    throw new InputError(readFault(error));
  });
  try {
    return await use(await sourceOf(file.fd));
  } finally {
    await file.close();
  }
}

async function openFile(path: string): Promise<FileHandle> {
  const stats = await stat(path);
  if (stats.isDirectory()) throw new Error('it is a folder, not a file');
  if (!stats.isFile()) throw new Error('it is a pipe or a device, which cannot be read twice: save it as a file');
  return open(path);
}

/** By descriptor, since an upload has no name. A file that is still being written is read as far as it goes now. */
export async function sourceOf(fd: number): Promise<CaptureSource> {
  const { size } = await promisify(fstat)(fd);
  const { buffer: magic } = await readAt(fd, Buffer.alloc(2), 0, 2, 0);

  async function* stored(onProgress?: (share: number) => void): AsyncIterable<Buffer> {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let position = 0; position < size;) {
      const length = Math.min(CHUNK_BYTES, size - position);
      const { bytesRead } = await readAt(fd, buffer, 0, length, position);
      if (bytesRead === 0) return;
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
      onProgress?.(position / size);
    }
  }
  return magic.readUInt16BE(0) === GZIP_MAGIC ? (onProgress) => unpacked(stored(onProgress)) : stored;
}

async function* unpacked(packed: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  // With this flush a cut-off file gives what it has, and its half record tells of the cut.
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES, finishFlush: constants.Z_SYNC_FLUSH });
  let size = 0;
  try {
    for await (const chunk of pipeline(copies(packed), gunzip, () => undefined) as AsyncIterable<Buffer>) {
      checkUnpacked((size += chunk.length), gunzip.bytesWritten);
      yield chunk;
    }
  } catch (error) {
    const { code } = error as { code?: unknown };
    throw String(code).startsWith('Z_') ? new InputError('the gzip file is damaged') : error;
  }
}

/** A stream reads ahead, so it cannot share one buffer. */
async function* copies(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}
