import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../process.js';

/** The files at or under a path, relative to the root and with forward slashes; none if it does not exist. */
export function filesUnder(entry) {
  const stats = fs.statSync(path.join(ROOT, entry), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [entry] : [];
  const names = fs.readdirSync(path.join(ROOT, entry)).filter((name) => !name.startsWith('.'));
  return names.sort().flatMap((name) => filesUnder(`${entry}/${name}`));
}

/** Depends on names and contents alone, so switching branches and back rebuilds nothing. */
export function fingerprint(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(`\0${file}\0`).update(fs.readFileSync(path.join(ROOT, file)));
  return hash.digest('hex');
}

export function readIfThere(file) {
  try {
    return fs.readFileSync(path.join(ROOT, file), 'utf8');
  } catch (error) {
    if (error.code === 'ENOENT') return undefined;
    throw error;
  }
}
