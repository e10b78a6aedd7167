import type { CSSProperties, ReactNode } from 'react';
import { busierSide } from '@/components/domain/cell-load';
import { levelFill } from '@/components/domain/level';
import type { Outputs } from '@/components/live/api';
import { Age } from '@/components/live/time';
import { cn } from '@/components/ui/cn';

export type WallCell = Outputs['cells']['list'][number];

const MOST_NAMED_TILES = 90;
const WORST_LISTED = 5;

/** The load of a cell whose last report can be trusted. */
export function trustedPct({ load, silent }: WallCell): number | undefined {
  return load && !silent ? Math.floor(busierSide(load).pct) : undefined;
}

/** However many cells there are, they share the same space. A phone scrolls instead. */
export function CellGrid({ cells }: { cells: readonly WallCell[] }): ReactNode {
  const named = cells.length <= MOST_NAMED_TILES;
  const columns = Math.max(4, Math.ceil(Math.sqrt(cells.length * (named ? 1.3 : 2))));
  return (
    <ul
      aria-label="Cells"
      className={cn(
        'grid min-h-0 auto-rows-[minmax(0,1fr)] grid-cols-[repeat(var(--columns),minmax(0,1fr))]',
        named
          ? 'gap-1 max-[899px]:auto-rows-[3.5rem] max-[899px]:grid-cols-[repeat(auto-fill,minmax(5.25rem,1fr))]'
          : 'gap-px max-[899px]:min-h-96',
      )}
      style={{ '--columns': columns } as CSSProperties}
    >
      {cells.map((cell) => {
        const pct = trustedPct(cell);
        const congested = pct !== undefined && cell.level > 0;
        return (
          <li
            key={cell.id}
            style={congested ? levelFill(cell.level) : undefined}
            className={cn(
              'text-faint relative flex flex-col justify-center overflow-hidden',
              named ? 'rounded-md px-1.5' : 'rounded-xs',
              pct === undefined ? 'hatched' : 'bg-line/70 text-muted',
            )}
          >
            <span className={named ? 'truncate text-xs font-medium' : 'sr-only'}>{cell.id}</span>
            <span className={named ? 'flex items-baseline justify-between whitespace-nowrap tabular-nums' : 'sr-only'}>
              {pct === undefined ? (
                'No data'
              ) : (
                <b className={cn('text-xl', congested ? 'font-bold' : 'font-medium')}>{pct}%</b>
              )}
              {congested && <b className="font-bold">L{cell.level}</b>}
            </span>
          </li>
        );
      })}
    </ul>
  );
}

export function WorstOnWall({ cells }: { cells: readonly WallCell[] }): ReactNode {
  const worst = cells
    .flatMap((cell) => {
      const pct = trustedPct(cell);
      return pct === undefined ? [] : [{ ...cell, pct }];
    })
    .sort((a, b) => b.level - a.level || b.pct - a.pct)
    .slice(0, WORST_LISTED);
  return (
    <section
      aria-label="Worst cells"
      className="bg-surface flex min-w-0 flex-col rounded-xl border max-[899px]:order-first"
    >
      <h2 className="text-muted px-4 py-2.5 text-lg font-medium">Worst cells</h2>
      <ol className="grid flex-1 grid-rows-5">
        {worst.map(({ id, level, levelSince, unrelieved, pct }) => (
          <li key={id} className="flex min-w-0 items-center gap-3 border-t px-4 max-[899px]:py-2">
            <b
              style={level > 0 ? levelFill(level) : undefined}
              className="bg-raised grid size-12 shrink-0 place-items-center rounded-lg text-xl"
            >
              {level > 0 ? `L${level}` : 'OK'}
            </b>
            <span className="min-w-0 flex-1">
              <span className="block truncate text-2xl font-semibold tracking-tight">{id}</span>
              {level > 0 && levelSince !== null && (
                <span className={cn('block truncate text-base', unrelieved ? 'text-warning' : 'text-muted')}>
                  For <Age since={levelSince} />
                  {unrelieved && ', not relieved'}
                </span>
              )}
            </span>
            <b className="text-3xl font-semibold tabular-nums">{pct}%</b>
          </li>
        ))}
      </ol>
    </section>
  );
}
