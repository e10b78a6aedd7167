import type { UseQueryResult } from '@tanstack/react-query';
import { client, queryClient, type Outputs } from './api';
import { useLiveQuery } from './use-live-query';

type Cells = Outputs['cells']['changes']['cells'];

const queryKey = ['all cells'];
/** Where each list that was fetched left off. */
const cursors = new WeakMap<Cells, string>();

/** A cell that has not changed stays the same object, so that nothing draws it again. */
async function fetchCells(): Promise<Cells> {
  const known = queryClient.getQueryData<Cells>(queryKey) ?? [];
  const { nextCursor, complete, cells } = await client.cells.changes.query({ cursor: cursors.get(known) });
  const changed = new Map(cells.map((cell) => [cell.id, cell]));
  const all = complete ? cells : changed.size > 0 ? known.map((cell) => changed.get(cell.id) ?? cell) : known;
  cursors.set(all, nextCursor);
  return all;
}

/** Every cell, kept current by fetching only what has changed. */
export function useCells(liveness: { restMs: number; held?: boolean }): UseQueryResult<Cells> {
  return useLiveQuery({ queryKey, queryFn: fetchCells, structuralSharing: false }, { on: 'network', ...liveness });
}
