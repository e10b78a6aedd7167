import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { isRoot, spawnAs, unprivilegedAccount, type Account } from './account';
import { complaintIn } from './errors';
import { findPrograms, type Programs } from './programs';

/** Postgres's files in a data folder, and what it takes to run them. */
export interface Cluster {
  readonly data: string;
  readonly log: string;
  readonly password: string;
  readonly account: Account | undefined;
  readonly programs: Programs;
}

export const SUPERUSER = 'headroom';
const DRAFT_PREFIX = 'postgres.new-';

/** Root runs an existing cluster as its owner, so that one start under sudo does not take it from them. */
async function accountFor(data: string): Promise<Account | undefined> {
  if (!isRoot()) return undefined;
  if (!existsSync(data)) return unprivilegedAccount();
  const { uid, gid } = await fs.stat(data);
  if (uid !== 0) return { uid, gid };

  // A backup that root copied back. The folder itself goes last, as the mark that all is handed over.
  const account = unprivilegedAccount();
  for (const entry of [...(await fs.readdir(data, { recursive: true })), '.']) {
    await fs.lchown(path.join(data, entry), account.uid, account.gid);
  }
  return account;
}

async function initialise(draft: string, programs: Programs, account: Account | undefined): Promise<void> {
  const [data, password] = [path.join(draft, 'data'), path.join(draft, 'password')];
  await fs.mkdir(data, { mode: 0o700 });
  await fs.writeFile(password, randomBytes(24).toString('hex'), { mode: 0o600, flush: true });
  if (account) {
    await Promise.all([data, password].map((entry) => fs.chown(entry, account.uid, account.gid)));
    await fs.chmod(draft, 0o711);
  }
  const initdb = spawnAs({
    program: programs.initdb,
    account,
    folder: draft,
    args: (folder) => [
      `--pgdata=${path.join(folder, 'data')}`,
      `--pwfile=${path.join(folder, 'password')}`,
      `--username=${SUPERUSER}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale=C',
      '--locale-provider=builtin',
      '--builtin-locale=C.UTF-8',
    ],
    output: 'pipe',
    detached: false,
  });
  initdb.stdout?.resume();
  const [complaints] = await Promise.all([initdb.stderr ? text(initdb.stderr) : '', once(initdb, 'close')]);
  if (initdb.exitCode !== 0) {
    throw new Error(`Embedded Postgres could not be set up: ${complaintIn(complaints) || 'it was interrupted'}`);
  }
}

/** A cluster is made under another name and then renamed, so one that exists is whole. */
async function create(home: string, programs: Programs, account: Account | undefined): Promise<void> {
  const draft = await fs.mkdtemp(path.join(path.dirname(home), DRAFT_PREFIX));
  try {
    await initialise(draft, programs, account);
    await fs.rename(draft, home);
  } catch (error) {
    await discard(draft);
    const anotherStartMadeIt = existsSync(home);
    if (!anotherStartMadeIt) throw error;
  }
}

/** A draft that will not go, because its initdb is still writing, is left for the next start. */
async function discard(draft: string): Promise<void> {
  await fs.rm(draft, { recursive: true, force: true }).catch(() => undefined);
}

export async function prepareCluster(dataDir: string): Promise<Cluster> {
  await fs.mkdir(dataDir, { recursive: true, mode: 0o700 });
  const home = path.join(dataDir, 'postgres');
  const data = path.join(home, 'data');
  const account = await accountFor(data);
  const programs = await findPrograms(dataDir, account);
  if (!existsSync(home)) await create(home, programs, account);

  for (const entry of await fs.readdir(dataDir)) {
    if (entry.startsWith(DRAFT_PREFIX)) await discard(path.join(dataDir, entry));
  }
  const password = (await fs.readFile(path.join(home, 'password'), 'utf8')).trim();
  // Postgres insists on this mode, which copying a folder often loses.
  await fs.chmod(data, 0o700);
  return { data, log: path.join(home, 'postgres.log'), password, account, programs };
}
