import {
  bearersIn,
  SheddingQueue,
  whoGoesFirst,
  type Bearer,
  type CellState,
  type LevelRow,
  type PolicyRef,
  type QciRow,
} from '@/server/engine';
import { requireCell } from '../cells';
import type { Context } from '../context';
import { summariseBearer, type BearerSummary } from './bearer-summary';
import { summariseCell, type CellSummary } from './cell-summary';
import { takeCensus, type CensusEntry } from './census';

export interface CellDetail extends CellSummary {
  readonly policyRef: PolicyRef;
  readonly levels: LevelRow[];
  readonly qciTable: QciRow[];
  readonly census: CensusEntry[];
}

export interface Lineup {
  readonly total: number;
  readonly items: (BearerSummary & { readonly rank: number; readonly ue: string; readonly ueRef: string })[];
}

export function getCell(context: Context, id: string): Promise<CellDetail> {
  return context.runtime.read((network) => {
    const cell = requireCell(network, id);
    const { ref, policy } = cell.rulebook;
    return {
      ...summariseCell(context, cell),
      policyRef: ref,
      levels: policy.levels,
      qciTable: policy.qci,
      census: takeCensus([cell]),
    };
  });
}

/** A cell's bearers in "who goes first" order: all of them, or those that one level would shed. */
export function getLineup(
  { runtime, pseudonyms }: Context,
  query: { cell: string; level?: number; offset: number; limit: number },
): Promise<Lineup> {
  return runtime.read((network) => {
    const cell = requireCell(network, query.cell);
    const row = query.level === undefined ? undefined : cell.rulebook.findLevel(query.level);
    const bearers = row ? candidatesOf(cell, row) : bearersIn(cell).sort(whoGoesFirst(cell.rulebook));
    const items = bearers.slice(query.offset, query.offset + query.limit).map((bearer, index) => ({
      ...summariseBearer(bearer, cell.rulebook),
      rank: query.offset + index + 1,
      ue: bearer.ue,
      ueRef: pseudonyms.refOf(bearer.ue),
    }));
    return { total: bearers.length, items };
  });
}

/** Where the load is not that high yet, either direction could be the one that gets there. */
function candidatesOf(cell: CellState, row: LevelRow): Bearer[] {
  const { load } = cell.congestion;
  const dl = load !== null && load.dlPct >= row.exitPct;
  const ul = load !== null && load.ulPct >= row.exitPct;
  const queue = new SheddingQueue(cell, dl || ul ? { row, dl, ul } : { row, dl: true, ul: true });
  const bearers = [];
  for (let next = queue.takeNext(); next; next = queue.takeNext()) bearers.push(next);
  return bearers;
}
