import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import path from 'node:path';

/** Who Postgres runs as when we are root, which it refuses to be. */
export interface Account {
  readonly uid: number;
  readonly gid: number;
}

const UNPRIVILEGED_USERS = ['postgres', 'nobody'];
const NOBODY: Account = { uid: 65534, gid: 65534 };

/** Nothing of ours is passed on: no secrets, no PG* settings, and no locale that may not be installed. */
export const POSTGRES_ENV = { NODE_ENV: 'production', PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' } as const;

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

export function unprivilegedAccount(): Account {
  for (const user of UNPRIVILEGED_USERS) {
    const [uid, gid] = ['-u', '-g'].map((flag) => Number(spawnSync('id', [flag, user], { encoding: 'utf8' }).stdout));
    if (uid && gid) return { uid, gid };
  }
  return NOBODY;
}

export interface Invocation {
  readonly program: string;
  readonly account: Account | undefined;
  /** The one folder of ours that the program needs. */
  readonly folder: string;
  /** Is given the path by which the program can reach that folder. */
  readonly args: (folder: string) => string[];
  readonly output: number | 'pipe';
  readonly detached: boolean;
}

/**
 * Another account cannot walk to a folder under a closed one such as /root. On Linux it need not: we hand it the
 * folder already open, as descriptor 3, so no permission on the way there has to change.
 */
export function spawnAs({ program, account, folder, args, output, detached }: Invocation): ChildProcess {
  const handedOver = account && process.platform === 'linux' ? [openSync(folder, 'r')] : [];
  try {
    return spawn(program, args(handedOver.length > 0 ? '/proc/self/fd/3' : folder), {
      ...account,
      cwd: path.dirname(program),
      env: POSTGRES_ENV,
      stdio: ['ignore', output, output, ...handedOver],
      detached,
      windowsHide: true,
    });
  } finally {
    for (const descriptor of handedOver) closeSync(descriptor);
  }
}
