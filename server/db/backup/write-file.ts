import { createHash, randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { InputError } from '@/lib/input-error';
import { codeOf, messageOf } from '../embedded/errors';
import { FORMAT, frameOf, LENGTH_BYTES, signatureOf } from './format';

/** The fastest, since the server may be running on the same cores. */
const COMPRESSION_LEVEL = 1;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  EACCES: 'this user may not write in its folder',
};

/** The file appears whole and on disk, or not at all. Only its owner may read it. Gives its size in bytes. */
export async function writeBackupFile(file: string, pieces: AsyncIterable<Buffer>): Promise<number> {
  const existing = await fs.stat(file).catch(() => undefined);
  if (existing && !existing.isFile()) throw new InputError(`Cannot write ${file}: it is not an ordinary file.`);
  const partial = `${file}.${randomBytes(4).toString('hex')}.partial`;
  const handle = await fs.open(partial, 'wx', 0o600).catch((error: unknown) => {
    throw new InputError(`Cannot write ${file}: ${REASONS[codeOf(error) ?? ''] ?? messageOf(error)}.`);
  });
  const discard = (): void => rmSync(partial, { force: true });
  process.once('exit', discard);
  try {
    await pipeline(sealed(pieces), createGzip({ level: COMPRESSION_LEVEL }), (packed) => fs.writeFile(handle, packed));
    await handle.sync();
    const { size } = await handle.stat();
    await handle.close();
    await fs.rename(partial, file);
    await syncFolder(path.dirname(file));
    return size;
  } finally {
    await handle.close();
    discard();
    process.off('exit', discard);
  }
}

async function* sealed(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const hash = createHash('sha256');
  yield signatureOf(FORMAT);
  for await (const piece of pieces) {
    const frame = frameOf(piece);
    hash.update(frame);
    yield frame;
  }
  yield Buffer.concat([Buffer.alloc(LENGTH_BYTES, 0xff), hash.digest()]);
}

/** Makes the new name last through a power cut, on systems that let a folder be opened. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await fs.open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}
