import { compareNaturally } from '@/lib/natural-order';
import { hasCapacity } from '@/server/engine/schemas/cell';
import type { CellSummary } from '@/server/services/network/cell-summary';

/** A cell that has never reported, or has fallen silent, is not known to be at any level. */
export function knownLevel({ load, silent, level }: CellSummary): number | undefined {
  return load === null || silent ? undefined : level;
}

/** Of the fuller direction's budget. Undefined where there is neither a budget nor anything promised. */
export function gbrUsePct({ usage, gbrDlKbps, gbrUlKbps }: CellSummary): number | undefined {
  const shares = [usage.gbrDlKbps / gbrDlKbps, usage.gbrUlKbps / gbrUlKbps].filter(Number.isFinite);
  return shares.length > 0 ? 100 * Math.max(...shares) : undefined;
}

const SORT_VALUES = {
  name: (cell) => cell.id,
  area: (cell) => cell.area,
  level: knownLevel,
  downlink: (cell) => cell.load?.dlPct,
  uplink: (cell) => cell.load?.ulPct,
  gbr: gbrUsePct,
  bearers: (cell) => cell.usage.bearers,
  policy: (cell) => cell.policy,
  capacity: (cell) => (hasCapacity(cell) ? cell.dlKbps : undefined),
  age: (cell) => (cell.load ? -cell.load.at : undefined),
} satisfies Record<string, (cell: CellSummary) => string | number | undefined>;

export type SortKey = keyof typeof SORT_VALUES;
export const SORT_KEYS = Object.keys(SORT_VALUES) as SortKey[];

export interface Arrangement {
  readonly q: string;
  readonly policy: string;
  /** A level's number, `congested` for any above 0, or `unknown`. */
  readonly level: string;
  readonly sort: SortKey;
  readonly order: 'asc' | 'desc';
}

/** Filters and sorts. Cells with no figure come last in either order, since no data is not zero. */
export function arrangeCells(cells: readonly CellSummary[], view: Arrangement): CellSummary[] {
  const words = fold(view.q).split(/\s+/);
  const valueOf = SORT_VALUES[view.sort];
  const compare = (a: CellSummary, b: CellSummary): number => {
    const [left, right] = [valueOf(a), valueOf(b)];
    if (left === undefined || right === undefined) return Number(left === undefined) - Number(right === undefined);
    const rising = typeof left === 'number' ? left - Number(right) : compareNaturally(left, String(right));
    return view.order === 'asc' ? rising : -rising;
  };
  return cells
    .filter((cell) => (!view.policy || cell.policy === view.policy) && isAtLevel(knownLevel(cell), view.level))
    .filter(({ id, area = '' }) => words.every((word) => fold(`${id} ${area}`).includes(word)))
    .sort((a, b) => compare(a, b) || compareNaturally(a.id, b.id));
}

function isAtLevel(level: number | undefined, wanted: string): boolean {
  if (wanted === 'congested') return level !== undefined && level > 0;
  return wanted === '' || wanted === String(level ?? 'unknown');
}

/** So that "gracia" finds "Gràcia". */
function fold(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}
