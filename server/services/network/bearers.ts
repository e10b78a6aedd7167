import { InputError } from '@/lib/input-error';
import { viewBearersOf, type BearerView, type Network, type Ue } from '@/server/engine';
import type { Context } from '../context';
import { firstImsis } from './first-ues';

export interface Page<Item> {
  readonly items: Item[];
  readonly nextCursor: string | null;
}

interface Scope {
  readonly cell?: string;
  readonly ue?: string;
}

/** Live bearers by IMSI, then bearer id. */
export async function pageBearers(
  context: Context,
  query: Scope & { limit: number; cursor?: string },
): Promise<Page<BearerView>> {
  const after = query.cursor === undefined ? { ue: '', id: 0 } : readCursor(context, query.cursor);
  const bearersOfAll = (imsis: readonly string[]): Promise<BearerView[]> =>
    context.runtime.read((network) => imsis.flatMap((imsi) => bearersOf(network, imsi, query)));
  const bearers = (await bearersOfAll([after.ue])).filter((view) => idOf(view) > after.id);
  // Every UE has a bearer, so one walk fills the page and shows whether another follows, unless UEs leave meanwhile.
  for (let from: string | undefined = after.ue; from !== undefined && bearers.length <= query.limit;) {
    const first = firstImsis(context, from, query.limit + 1);
    await context.surveys.walk(
      (network) => uesInScope(network, query),
      ({ imsi }) => first.offer(imsi),
    );
    bearers.push(...(await bearersOfAll(first.inOrder)));
    from = first.inOrder.at(query.limit);
  }
  const items = bearers.slice(0, query.limit);
  const last = bearers.length > query.limit ? items.at(-1) : undefined;
  return { items, nextCursor: last ? writeCursor(context, last) : null };
}

export function uesInScope(network: Network, { cell, ue }: Scope): Iterable<Ue> {
  if (ue === undefined) return cell === undefined ? network.ues.values() : (network.cells.get(cell)?.ues ?? []);
  const found = network.ues.get(ue);
  return found && (cell === undefined || found.cell.config.id === cell) ? [found] : [];
}

function bearersOf(network: Network, imsi: string, { cell, ue = imsi }: Scope): BearerView[] {
  return ue === imsi ? [...uesInScope(network, { cell, ue })].flatMap(viewBearersOf) : [];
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
