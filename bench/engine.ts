import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { formatCount } from '@/lib/units';
import { programPath } from './bundle';
import type { Played } from './engine/play';
import { FULL_SIZE } from './engine-traffic';
import type { Figure } from './figure';

const COMMANDS = FULL_SIZE;

const run = promisify(execFile);

/** One process writes the commands and another plays them, so that the timed heap holds one network and little else. */
async function playAt(bearers: number): Promise<Played> {
  const folder = await mkdtemp(path.join(os.tmpdir(), 'headroom-bench-'));
  const args = [path.join(folder, 'commands.jsonl'), String(bearers)];
  try {
    await run(process.execPath, [programPath('engine/write'), ...args, String(COMMANDS)]);
    return JSON.parse((await run(process.execPath, [programPath('engine/play'), ...args])).stdout) as Played;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export async function benchEngine(): Promise<Figure[]> {
  const tenth = await playAt(FULL_SIZE / 10);
  const full = await playAt(FULL_SIZE);
  const perSecond = ({ commands, ms }: Played): number => (1_000 * commands) / ms;
  const ofAll = `of ${formatCount(full.commands)}`;
  return [
    {
      name: `Engine alone, at ${formatCount(full.bearers)} bearers`,
      value: perSecond(full),
      unit: 'commands/s',
      aim: 'at least 200,000',
      baseline: { name: `at ${formatCount(tenth.bearers)}`, value: perSecond(tenth) },
    },
    {
      name: '  cost per command, against a tenth the size',
      value: full.ms / tenth.ms,
      unit: 'times',
      aim: 'at most 2',
    },
    { name: '  commands refused', value: full.refused, unit: ofAll },
    { name: '  bearers dropped', value: full.dropped, unit: 'bearers' },
  ];
}
