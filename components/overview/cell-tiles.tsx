import { memo, type ReactNode } from 'react';
import { busierSide } from '@/components/domain/cell-load';
import { levelFill } from '@/components/domain/level';
import { ObservingMark } from '@/components/domain/mode';
import { DIRECTION_NAMES } from '@/components/domain/qos';
import { routes } from '@/components/domain/routes';
import { Term } from '@/components/domain/term';
import { Age } from '@/components/live/time';
import { cn } from '@/components/ui/cn';
import { Link } from '@/components/ui/link';
import { Panel, PanelBody } from '@/components/ui/panel';
import { formatPct } from '@/lib/units';
import { ACCESS_NAMES, accessOf } from '@/server/engine/schemas/cell';
import { hasNoData, type CellItem } from './headlines';

/** With more cells than this, a quiet cell shrinks to a square, so that all still fit on one screen. */
const MOST_FULL_TILES = 240;
/** With more than this, to a dot. A congested one stays a square, with its level in it. */
const MOST_SQUARES = 600;

export function CellTiles({ cells }: { cells: readonly CellItem[] }): ReactNode {
  const areas = new Map<string, CellItem[]>();
  for (const cell of cells) {
    const members = areas.get(cell.area ?? '');
    if (members) members.push(cell);
    else areas.set(cell.area ?? '', [cell]);
  }
  const dense = cells.length > MOST_FULL_TILES;
  const dots = cells.length > MOST_SQUARES;
  return (
    <Panel title="Cells" hint={<LoadSource cells={cells} />}>
      <PanelBody
        className={cn(
          'grid gap-x-5 gap-y-1.5',
          dots
            ? 'grid-cols-[repeat(auto-fill,minmax(13rem,1fr))]'
            : 'grid-cols-[repeat(auto-fill,minmax(min(100%,20.5rem),1fr))] 2xl:grid-cols-[repeat(auto-fill,minmax(27rem,1fr))]',
        )}
      >
        {[...areas].map(([area, members]) => {
          const wide = members.length > (dense ? 100 : 12) || areas.size === 1 || area === '';
          return (
            <div key={area} className={cn('flex gap-2', wide && 'col-span-full')}>
              {(area || areas.size > 1) && (
                <h3 className="text-muted w-15 shrink-0 self-center text-xs font-medium wrap-anywhere 2xl:w-20">
                  {area || 'Other cells'}
                </h3>
              )}
              <div
                className={cn(
                  'min-w-0 flex-1',
                  dots ? 'gap-0.5' : 'gap-1',
                  dense
                    ? 'flex flex-wrap content-center items-center'
                    : wide
                      ? 'grid grid-cols-[repeat(auto-fill,minmax(7rem,1fr))]'
                      : 'grid grid-cols-6',
                )}
              >
                {members.map((cell) => (
                  <Tile key={cell.id} cell={cell} dense={dense} dots={dots} />
                ))}
              </div>
            </div>
          );
        })}
      </PanelBody>
    </Panel>
  );
}

function LoadSource({ cells }: { cells: readonly CellItem[] }): ReactNode {
  const loads = cells.flatMap(({ load }) => (load ? [load] : []));
  const modelled = loads.filter((load) =>
    busierSide(load).direction === 'DL' ? load.dlModelled : load.ulModelled,
  ).length;
  if (modelled === 0) return 'Load in the busier direction';
  return (
    <>
      Load in the busier direction, <Term name="Modelled">modelled</Term>
      {modelled < loads.length && ` for ${modelled} of them`}
    </>
  );
}

/** "Stadium-2" is just "2" under the heading "Stadium". */
function shortName({ id, area }: CellItem): string {
  const rest = /^(.*?)[-_ ](\w{1,4})$/.exec(id);
  const letters = (text = ''): string => text.replace(/[-_ ]/g, '').toLowerCase();
  return rest?.[2] && letters(rest[1]) === letters(area) ? rest[2] : id;
}

function describe({ id, level, load, silent, observing }: CellItem): string {
  if (!load) return `${id}: no report yet`;
  const { pct, direction } = busierSide(load);
  const state = `${level > 0 ? `level ${level}` : 'normal'}, ${formatPct(pct)} ${DIRECTION_NAMES[direction]}${observing ? ', observing' : ''}`;
  return silent ? `${id}: silent, last ${state}` : `${id}: ${state}`;
}

/** LTE is the usual case, and a tile has no room to repeat what the cell's name says. */
function accessTag(cell: CellItem): string | undefined {
  const access = accessOf(cell);
  return access === 'lte' || shortName(cell).toLowerCase() === access ? undefined : ACCESS_NAMES[access];
}

const Tile = memo(function Tile({ cell, dense, dots }: { cell: CellItem; dense: boolean; dots: boolean }): ReactNode {
  const { id, level, load } = cell;
  const tag = accessTag(cell);
  const unknown = hasNoData(cell);
  const peak = load && busierSide(load);
  const congested = level > 0 && !unknown;
  const common = {
    href: routes.cell(id),
    title: describe(cell),
    'aria-label': describe(cell),
    style: congested ? levelFill(level) : undefined,
  };
  const look = cn('hover:ring-ink rounded-[5px] tabular-nums hover:ring-1', unknown ? 'hatched' : 'bg-raised');
  if (dense) {
    return (
      <Link
        {...common}
        className={cn(
          look,
          'rounded-xs text-center text-[0.625rem] leading-3.5 font-bold',
          dots && !congested ? 'size-1.5' : 'size-3.5',
          !unknown && (dots ? 'bg-line-strong' : 'bg-line'),
        )}
      >
        {congested && level}
      </Link>
    );
  }
  return (
    <Link
      {...common}
      className={cn(look, 'relative flex h-10 flex-col justify-center overflow-hidden px-1 2xl:h-12 2xl:px-2')}
    >
      {!unknown && !congested && peak && (
        <span
          className="bg-line-strong absolute bottom-0 left-0 h-0.5"
          style={{ width: `${Math.min(100, peak.pct)}%` }}
        />
      )}
      <span className={cn('flex justify-between gap-1 text-[0.625rem] leading-3.5', !congested && 'text-faint')}>
        <span className="truncate">{shortName(cell)}</span>
        {level > 0 ? (
          <b className="font-bold">L{level}</b>
        ) : cell.observing ? (
          <ObservingMark />
        ) : (
          tag && <span className="shrink-0">{tag}</span>
        )}
      </span>
      <span
        className={cn(
          'flex items-center text-xs whitespace-nowrap 2xl:text-sm',
          congested ? 'font-bold tracking-tighter' : 'text-muted font-medium',
        )}
      >
        {!peak ? 'No data' : unknown ? <Age since={load.at} /> : `${Math.floor(peak.pct)}%`}
        {congested && peak?.direction === 'UL' && (
          <span aria-hidden className="text-[0.625rem]">
            ↑
          </span>
        )}
      </span>
    </Link>
  );
});
