import { randomUUID } from 'node:crypto';
import { SECOND_MS } from '@/lib/time';
import type { CellState, Network, Usage } from '@/server/engine';
import type { Context } from '../context';
import { byId, hasFallenSilent, summariseCell, type CellSummary } from './cell-summary';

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

interface Entry extends Pick<CellState, 'config' | 'rulebook' | 'congestion'> {
  readonly summary: CellSummary;
  readonly version: number;
  readonly madeAt: number;
}

/** The summaries of one set of cells, shared by all consoles. */
interface Edition {
  readonly id: string;
  readonly cells: readonly CellState[];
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
  let edition = editions.get(network);
  if (edition?.cells.length !== network.cells.size || edition.cells.some((cell) => !isIn(network, cell))) {
    const cells = [...network.cells.values()].sort((a, b) => byId(a.config, b.config));
    editions.set(network, (edition = { id: randomUUID(), cells, entries: [], version: 0 }));
  }
  const { cells, entries } = edition;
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
      entry.summary.observing === network.isObserving(cell) &&
      entry.summary.silent === hasFallenSilent(cell, now, context.silentAfterMs) &&
      (entry.madeAt > usageDueFrom || sameUsage(entry.summary.usage, usage));
    if (stands) return;
    const summary = summariseCell(context, network, cell);
    entries[index] = { config, rulebook, congestion, summary, version, madeAt: now };
  });
  return edition;
}

function isIn({ cells }: Network, cell: CellState): boolean {
  return cells.get(cell.config.id) === cell;
}

function sameUsage(a: Usage, b: Usage): boolean {
  return (Object.keys(a) as (keyof Usage)[]).every((field) => a[field] === b[field]);
}
