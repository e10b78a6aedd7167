import { open, readdir, stat } from 'node:fs/promises';
import path from 'node:path';

/** What transfer tools and spreadsheets call a file while they are writing it. */
const UNFINISHED = /^(\.|~\$)|\.(part|partial|filepart|tmp|temp|crdownload)$|~$/i;
const DEEPEST = 4;

export interface Listed {
  readonly path: string;
  readonly size: number;
  readonly changedAt: number;
  readonly signature: string;
}

/** Undefined for what is not a file, or has gone. */
export async function lookAt(file: string): Promise<Listed | undefined> {
  const stats = await stat(file).catch(() => undefined);
  if (!stats?.isFile()) return undefined;
  return { path: file, size: stats.size, changedAt: stats.mtimeMs, signature: `${stats.size} ${stats.mtimeMs}` };
}

/** Only the folder itself must be readable: a mounted share often has a subfolder that is not. */
export async function listFiles(folder: string, depth = 0): Promise<Listed[]> {
  const found: Listed[][] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (UNFINISHED.test(entry.name)) continue;
    const full = path.join(folder, entry.name);
    if (entry.isDirectory()) {
      if (depth < DEEPEST) found.push(await listFiles(full, depth + 1).catch(() => []));
    } else {
      const file = await lookAt(full);
      if (file && file.size > 0) found.push([file]);
    }
  }
  return found.flat();
}

/** The reader notices a gzip, a workbook or XML that is cut off. In a table, "85" cut to "8" is still a number. */
export async function endsMidLine({ path: file, size }: Listed): Promise<boolean> {
  const handle = await open(file);
  try {
    const twoBytesAt = async (position: number): Promise<string> =>
      (await handle.read(Buffer.alloc(2), 0, 2, position)).buffer.toString('latin1');
    const packed = ['\x1f\x8b', 'PK'].includes(await twoBytesAt(0));
    return !packed && !/[\r\n>]$/.test((await twoBytesAt(Math.max(0, size - 2))).replaceAll('\0', ''));
  } finally {
    await handle.close();
  }
}
