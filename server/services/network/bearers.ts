import { InputError } from '@/lib/input-error';
import { viewBearersOf, type BearerView, type Network, type Ue } from '@/server/engine';
import { firstByMaskedImsi, seesImsis } from '../accounts/privacy/imsi';
import type { Context } from '../context';
import { firstByImsi } from './first-by-imsi';

export interface Page<Item> {
  readonly items: Item[];
  readonly nextCursor: string | null;
}

/** Live bearers by IMSI, then bearer id. */
export function pageBearers(
  context: Context,
  query: { cell?: string; ue?: string; limit: number; cursor?: string },
): Promise<Page<BearerView>> {
  const after = query.cursor === undefined ? { ue: '', id: 0 } : readCursor(context, query.cursor);
  return context.runtime.read((network) => {
    const inScope = uesInScope(network, query);
    const resumed = network.ues.get(after.ue);
    const rest = resumed && inScope.has(resumed) ? viewBearersOf(resumed).filter((view) => idOf(view) > after.id) : [];
    // Every UE has a bearer, so one UE more than the limit shows whether another page follows.
    const first = seesImsis(context.actor) ? firstByImsi : firstByMaskedImsi.bind(null, context);
    const bearers = [...rest, ...first(inScope.values(), after.ue, query.limit + 1).flatMap(viewBearersOf)];
    const items = bearers.slice(0, query.limit);
    const last = bearers.length > query.limit ? items.at(-1) : undefined;
    return { items, nextCursor: last ? writeCursor(context, last) : null };
  });
}

function uesInScope(
  network: Network,
  { cell, ue }: { cell?: string; ue?: string },
): { has(ue: Ue): boolean; values(): Iterable<Ue> } {
  if (ue !== undefined) {
    const found = network.ues.get(ue);
    return new Set(found && (cell === undefined || found.cell.config.id === cell) ? [found] : []);
  }
  if (cell !== undefined) return network.cells.get(cell)?.ues ?? new Set();
  return { has: () => true, values: () => network.ues.values() };
}

function idOf({ bearer }: BearerView): number {
  return Number(bearer.split('/')[1]);
}

function writeCursor({ pseudonyms }: Context, last: BearerView): string {
  const [ue = ''] = last.bearer.split('/');
  return `${pseudonyms.refOf(ue)}.${idOf(last)}`;
}

function readCursor({ pseudonyms }: Context, cursor: string): { ue: string; id: number } {
  const [, ref = '', id] = /^(.+)\.(\d+)$/.exec(cursor) ?? [];
  const ue = pseudonyms.imsiOf(ref);
  if (ue === undefined) throw InputError.of([{ field: 'cursor', message: 'is not one that this server gave out' }]);
  return { ue, id: Number(id) };
}
