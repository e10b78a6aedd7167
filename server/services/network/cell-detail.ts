import {
  bearersIn,
  passedOverIn,
  sessionOf,
  sessionsIn,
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
  /** The level whose candidates these are. Null where they are all the cell's bearers. */
  readonly level: number | null;
  readonly total: number;
  readonly items: (BearerSummary & { readonly rank: number; readonly ue: string; readonly ueRef: string })[];
}

export function getCell(context: Context, id: string): Promise<CellDetail> {
  return context.runtime.read((network) => {
    const cell = requireCell(network, id);
    const { ref, policy } = cell.rulebook;
    return {
      ...summariseCell(context, network, cell),
      policyRef: ref,
      levels: policy.levels,
      qciTable: policy.qci,
      census: takeCensus(cell),
    };
  });
}

/**
 * A cell's bearers in "who goes first" order: all of them, or those that one level would shed. With
 * `orHigher`, a level that has nobody left gives way to the first above it that has.
 */
export function getLineup(
  { runtime, pseudonyms }: Context,
  query: { cell: string; level?: number; orHigher: boolean; offset: number; limit: number },
): Promise<Lineup> {
  return runtime.read((network) => {
    const cell = requireCell(network, query.cell);
    const { level, bearers } = lineUp(cell, query.level, query.orHigher);
    const items = bearers.slice(query.offset, query.offset + query.limit).map((bearer, index) => ({
      ...summariseBearer(bearer, sessionOf(network.ueOf(bearer), bearer.session), cell.rulebook),
      rank: query.offset + index + 1,
      ue: bearer.ue,
      ueRef: pseudonyms.refOf(bearer.ue),
    }));
    return { level, total: bearers.length, items };
  });
}

function lineUp(
  cell: CellState,
  level: number | undefined,
  orHigher: boolean,
): { level: number | null; bearers: Bearer[] } {
  if (level === undefined) return { level: null, bearers: bearersIn(cell).sort(whoGoesFirst(cell.rulebook)) };
  for (const row of cell.rulebook.policy.levels) {
    const bearers = row.level === level || (orHigher && row.level > level) ? candidatesOf(cell, row) : [];
    if (bearers.length > 0) return { level: row.level, bearers };
  }
  return { level, bearers: [] };
}

/** Where the load is not that high yet, either direction could be the one that gets there. */
function candidatesOf(cell: CellState, row: LevelRow): Bearer[] {
  const { load } = cell.congestion;
  const dl = load !== null && load.dlPct >= row.exitPct;
  const ul = load !== null && load.ulPct >= row.exitPct;
  const queue = new SheddingQueue(
    sessionsIn(cell),
    cell.rulebook,
    dl || ul ? { row, dl, ul } : { row, dl: true, ul: true },
    passedOverIn(cell),
  );
  const bearers = [];
  for (let next = queue.takeNext(); next; next = queue.takeNext()) bearers.push(next);
  return bearers;
}
