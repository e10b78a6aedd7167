import { setImmediate as nextTurn } from 'node:timers/promises';
import { cellsUnder, type CellState, type Network, type Rulebook } from '@/server/engine';
import type { Basics } from '../context';
import { NotFoundError } from '../errors';

const SLICE_MS = 4;

/** A policy and its cells at one moment, to be studied at leisure while the network moves on. */
export interface Snapshot {
  readonly active: Rulebook;
  readonly cells: readonly CellState[];
}

export function requirePolicy(network: Network, name: string): Rulebook {
  const rulebook = network.rulebooks.get(name);
  if (!rulebook) throw new NotFoundError(`There is no policy named "${name}".`);
  return rulebook;
}

/** Sessions never change, so only the cells and UEs that hold them are copied. */
export function takeSnapshot(network: Network, name: string, chosen = cellsUnder(network, name)): Snapshot {
  const cells = chosen.map((live) => {
    const cell: CellState = { ...live, usage: { ...live.usage }, ues: new Set() };
    for (const { imsi, sessions } of live.ues) cell.ues.add({ imsi, sessions, cell });
    return cell;
  });
  return { active: requirePolicy(network, name), cells };
}

export function isSilent({ runtime, silentAfterMs }: Basics, { congestion: { load } }: CellState): boolean {
  return load === null || runtime.now() - load.at > silentAfterMs;
}

/** Await the result between the steps of long work, and commands get their turn. */
export function pacer(): () => Promise<void> {
  let restedAt = performance.now();
  return async () => {
    if (performance.now() - restedAt < SLICE_MS) return;
    await nextTurn();
    restedAt = performance.now();
  };
}
