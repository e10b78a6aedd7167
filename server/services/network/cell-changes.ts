import { randomUUID } from 'node:crypto';
import { SECOND_MS } from '@/lib/time';
import type { CellState, Network, Usage } from '@/server/engine';
import type { Context } from '../context';
import { byId, summariseCell, type CellSummary } from './cell-summary';

/** Usage changes with every command. Among more cells than this, that alone is news only so often. */
const FEW_CELLS = 250;
const USAGE_EVERY_MS = 10 * SECOND_MS;

export interface CellChanges {
  /** To ask from next time. */
  readonly nextCursor: string;
  /** These are all the cells, in order. Otherwise they replace those of the same ids. */
  readonly complete: boolean;
  readonly cells: CellSummary[];
}

/** It repeats what it takes to tell that the summary still stands: that is asked of every cell, many times a second. */
interface Entry extends Pick<CellState, 'config' | 'rulebook' | 'congestion'> {
  readonly summary: CellSummary;
  readonly version: number;
  /** When the cell will have fallen silent, if it has not yet. */
  readonly standsUntil: number;
  readonly madeAt: number;
}

/** The summaries of one set of cells, shared by all consoles. */
interface Edition {
  readonly id: string;
  /** In the network's order. */
  readonly members: readonly CellState[];
  /** In the order of their names, as are the entries. */
  readonly cells: readonly CellState[];
  observeAll: boolean;
  readonly entries: Entry[];
  version: number;
}

const editions = new WeakMap<Network, Edition>();

/** All of thousands of cells are too much to send to each console several times a second. */
export function listCellChanges(context: Context, cursor = ''): Promise<CellChanges> {
  return context.runtime.read((network) => {
    const { id, version, entries } = bringUpToDate(context, network);
    const [seenId, seenVersion] = cursor.split('.');
    const since = seenId === id ? Number(seenVersion) || 0 : 0;
    const cells = entries.filter((entry) => entry.version > since).map(({ summary }) => summary);
    return { nextCursor: `${id}.${version}`, complete: since === 0, cells };
  });
}

function bringUpToDate(context: Context, network: Network): Edition {
  const edition = editionOf(network);
  const { cells, entries } = edition;
  if (edition.observeAll !== network.controls.observeAll) entries.length = 0;
  edition.observeAll = network.controls.observeAll;
  const version = ++edition.version;
  const now = context.runtime.now();
  const usageDueFrom = cells.length > FEW_CELLS ? now - USAGE_EVERY_MS : Infinity;
  cells.forEach((cell, index) => {
    const { config, rulebook, congestion, usage } = cell;
    const entry = entries[index];
    const stands =
      entry?.congestion === congestion &&
      entry.config === config &&
      entry.rulebook === rulebook &&
      now <= entry.standsUntil &&
      (entry.madeAt > usageDueFrom || sameUsage(entry.summary.usage, usage));
    if (stands) return;
    const summary = summariseCell(context, network, cell);
    const standsUntil = summary.silent || !summary.load ? Infinity : summary.load.at + context.silentAfterMs;
    entries[index] = { config, rulebook, congestion, summary, version, standsUntil, madeAt: now };
  });
  return edition;
}

function editionOf(network: Network): Edition {
  const members = [...network.cells.values()];
  const last = editions.get(network);
  const isSameSet = last?.members.length === members.length && last.members.every((cell, at) => cell === members[at]);
  if (isSameSet) return last;
  const cells = members.toSorted((a, b) => byId(a.config, b.config));
  const edition = { id: randomUUID(), members, cells, observeAll: false, entries: [], version: 0 };
  editions.set(network, edition);
  return edition;
}

function sameUsage(a: Usage, b: Usage): boolean {
  return (Object.keys(a) as (keyof Usage)[]).every((field) => a[field] === b[field]);
}
