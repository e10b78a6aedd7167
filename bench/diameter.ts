import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import getPort from 'get-port';
import { PACKAGE_ROOT } from '@/server/package-root';
import { createTestDatabase, query } from '@/tests/support/postgres';
import { spawnServer } from '@/tests/support/server';
import { programPath } from './bundle';
import type { Load } from './diameter/client';
import { CELLS, CLIENT, ecgiOf } from './diameter/requests';
import type { Aim, Figure } from './figure';

const SECONDS = 8;
const CAPACITY = { dlKbps: 100_000, ulKbps: 36_000, gbrDlKbps: 26_000, gbrUlKbps: 14_000 };

const run = promisify(execFile);
const source = (name: string): string => path.join(PACKAGE_ROOT, 'bench', 'diameter', name);
const freePort = (): Promise<number> => getPort({ host: '127.0.0.1' });

/** One client sends the same CCR-Is to three servers in turn, each in a process of its own. No warm-up is discarded. */
export async function benchDiameter(): Promise<Figure[]> {
  const erlang = await loadErlang();
  if (!erlang) console.log('Erlang/OTP is not installed (erlang-diameter, erlang-dev), so there is no comparison.');
  const stateless = await loadResponder(process.execPath, [programPath('diameter/responder')]);
  const full = await loadHeadroom();

  const figuresOf = (name: string, { perSecond, p99Ms }: Load, aims: { share: Aim; p99?: Aim }): Figure[] => {
    const beside = (value: number | undefined): Figure['baseline'] =>
      value === undefined ? undefined : { name: 'for Erlang/OTP, stateless', value };
    const share = { name: '  against Erlang/OTP', unit: 'times', aim: aims.share };
    return [
      { name, value: perSecond, unit: 'answers/s', baseline: beside(erlang?.perSecond) },
      ...(erlang ? [{ ...share, value: perSecond / erlang.perSecond }] : []),
      { name: '  p99', value: p99Ms, unit: 'ms', aim: aims.p99, baseline: beside(erlang?.p99Ms) },
    ];
  };
  return [
    ...figuresOf('Diameter, stateless', stateless, { share: 'at least 2' }),
    ...figuresOf('Gx, decided and committed', full, { share: 'at least 0.25', p99: 'under 50' }),
  ];
}

async function load(port: number): Promise<Load> {
  const { stdout } = await run(process.execPath, [programPath('diameter/client'), String(port), String(SECONDS)]);
  return JSON.parse(stdout) as Load;
}

/** The program takes a port as its last argument, and prints a line once it listens. */
async function loadResponder(program: string, args: readonly string[], cwd?: string): Promise<Load> {
  const port = await freePort();
  const child = spawn(program, [...args, String(port)], { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  try {
    await Promise.race([once(child.stdout, 'data'), closed]);
    return await load(port);
  } finally {
    child.kill();
    await closed;
  }
}

/** Undefined where it is not installed. */
async function loadErlang(): Promise<Load | undefined> {
  const cwd = await fs.mkdtemp(path.join(os.tmpdir(), 'headroom-erlang-'));
  try {
    await run('diameterc', [source('gx.dia')], { cwd });
    await run('erlc', ['gx.erl', source('responder.erl')], { cwd });
    return await loadResponder('erl', ['-noinput', '-start_epmd', 'false', '-run', 'responder', 'main'], cwd);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  } finally {
    await fs.rm(cwd, { recursive: true, force: true });
  }
}

async function loadHeadroom(): Promise<Load> {
  const [database, port] = await Promise.all([createTestDatabase(), freePort()]);
  const diameter = ['--diameter-port', String(port), '--diameter-peer', CLIENT.originHost];
  const server = await spawnServer(['--api-only', '--database-url', database.url, ...diameter]);
  try {
    const cells = Array.from({ length: CELLS }, (_, cell) => ({ id: `Cell-${cell}`, ecgi: ecgiOf(cell), ...CAPACITY }));
    await server.call('PUT', '/cells', cells);
    const result = await load(port);
    const stored = (await query(database.url, "SELECT FROM peer_state WHERE kind = 'gx'")).length;
    if (stored !== result.answers)
      throw new Error(`${result.answers} sessions were granted, but ${stored} are stored.`);
    return result;
  } finally {
    await server.stop();
    await database.drop();
  }
}
