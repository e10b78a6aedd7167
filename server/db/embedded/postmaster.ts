import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { spawnAs } from './account';
import type { Cluster } from './cluster';
import { codeOf, complaintIn } from './errors';

/** Postgres's main process, as it describes itself in postmaster.pid. */
export interface Postmaster {
  readonly pid: number;
  readonly port: number;
  readonly ready: boolean;
}

export const LOOPBACK = '127.0.0.1';
const POLL_MS = 25;
const LOG_LIMIT_BYTES = 5_000_000;
const LAUNCH_ATTEMPTS = 5;
/** Causes that pass: a port taken at the last moment, a simultaneous start, or the dying children of a killed Postgres. */
const PASSING_FAULT = /could not create any TCP\/IP sockets|lock file .* (already exists|is empty)|still in use/;

const SETTINGS = {
  listen_addresses: LOOPBACK,
  unix_socket_directories: '',
  fsync: 'on',
  synchronous_commit: 'on',
  log_checkpoints: 'off',
  // Failed statements and their details can hold subscribers' identities.
  log_min_error_statement: 'panic',
  log_error_verbosity: 'terse',
};

function pidFile(cluster: Cluster): string {
  return path.join(cluster.data, 'postmaster.pid');
}

function readIfThere(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ESRCH') return '';
    throw error;
  }
}

function recorded(cluster: Cluster): Postmaster | undefined {
  const [pid, , , port, , , , status] = readIfThere(pidFile(cluster)).split('\n');
  return Number(pid) > 0 ? { pid: Number(pid), port: Number(port), ready: status?.trim() === 'ready' } : undefined;
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** A process id alone proves nothing: after a reboot it may be anybody's, and in a container a zombie's. */
function isAlive({ pid, port }: Postmaster): boolean {
  if (!exists(pid)) return false;
  if (process.platform === 'win32') return true;
  const command = existsSync('/proc/self/cmdline')
    ? readIfThere(`/proc/${pid}/cmdline`)
    : spawnSync('ps', ['-ww', '-o', 'command=', '-p', String(pid)], { encoding: 'utf8' }).stdout;
  return command.includes(`--port=${port}`);
}

export function runningPostmaster(cluster: Cluster): Postmaster | undefined {
  const postmaster = recorded(cluster);
  return postmaster && isAlive(postmaster) ? postmaster : undefined;
}

/** Waits out a start, a recovery or a shutdown. */
async function settled(cluster: Cluster): Promise<Postmaster | undefined> {
  for (;;) {
    const postmaster = runningPostmaster(cluster);
    if (!postmaster || postmaster.ready) return postmaster;
    await sleep(POLL_MS);
  }
}

/** Postgres clears a stale postmaster.pid itself, unless some process has the id in it. */
async function clearMisleadingPidFile(cluster: Cluster): Promise<void> {
  const stale = recorded(cluster);
  if (stale && exists(stale.pid) && !isAlive(stale)) await fs.rm(pidFile(cluster), { force: true });
}

/** Returns once Postgres is ready, or with its complaint if it gave up. */
async function launch(cluster: Cluster, port: number): Promise<string | undefined> {
  await clearMisleadingPidFile(cluster);
  const log = await fs.open(cluster.log, 'a', 0o600);
  try {
    if (cluster.account) await log.chown(cluster.account.uid, cluster.account.gid);
    if ((await log.stat()).size > LOG_LIMIT_BYTES) await log.truncate();
    const logStart = (await log.stat()).size;
    const settings = Object.entries({ port, ...SETTINGS }).map(([name, value]) => `--${name}=${value}`);
    const child = spawnAs({
      program: cluster.programs.postgres,
      account: cluster.account,
      folder: cluster.data,
      args: (folder) => ['-D', folder, ...settings],
      output: log.fd,
      // Out of our process group, so that Ctrl-C does not stop it before our last commit.
      detached: true,
    });
    await once(child, 'spawn');
    child.unref();
    while (child.exitCode === null && child.signalCode === null) {
      if (runningPostmaster(cluster)?.ready) return undefined;
      await sleep(POLL_MS);
    }
    return complaintIn((await fs.readFile(cluster.log)).subarray(logStart).toString());
  } finally {
    await log.close();
  }
}

/** The cluster's running Postgres, started now if there is none. */
export async function ensurePostmaster(cluster: Cluster, choosePort: () => Promise<number>): Promise<Postmaster> {
  let complaint: string | undefined;
  for (let attempt = 0; ; attempt++) {
    const postmaster = await settled(cluster);
    if (postmaster) return postmaster;
    if (attempt === LAUNCH_ATTEMPTS || (complaint !== undefined && !PASSING_FAULT.test(complaint))) {
      throw new Error(`Embedded Postgres did not start: ${complaint ?? 'it stopped at once'} (see ${cluster.log})`);
    }
    await sleep(attempt * 500);
    complaint = await launch(cluster, await choosePort());
  }
}

/** Asks for Postgres's "fast" shutdown: it ends every connection, writes a checkpoint and exits. */
export function signalStop(cluster: Cluster): Postmaster | undefined {
  const postmaster = runningPostmaster(cluster);
  if (postmaster) process.kill(postmaster.pid, 'SIGINT');
  return postmaster;
}

export async function stopPostmaster(cluster: Cluster): Promise<void> {
  const postmaster = signalStop(cluster);
  while (postmaster && isAlive(postmaster)) await sleep(POLL_MS);
}
