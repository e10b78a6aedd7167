import type { ReactNode } from 'react';
import { busierSide, PeakLoad } from '@/components/domain/cell-load';
import { LevelBadge } from '@/components/domain/level';
import { routes } from '@/components/domain/routes';
import { HoldButton, useHeldValue, useHold } from '@/components/live/hold';
import { Age } from '@/components/live/time';
import { Link } from '@/components/ui/link';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { plural } from '@/lib/units';
import type { CellItem } from './headlines';

const CELLS_LISTED = 5;

export function WorstCells({ cells }: { cells: readonly CellItem[] }): ReactNode {
  const hold = useHold();
  const worst = useHeldValue(cells, hold.held)
    .flatMap((cell) => (cell.load ? [{ ...cell, load: cell.load }] : []))
    .sort((a, b) => b.level - a.level || busierSide(b.load).pct - busierSide(a.load).pct)
    .slice(0, CELLS_LISTED);
  return (
    <Panel title="Worst cells" actions={<HoldButton hold={hold} what="the worst cells" />}>
      {worst.length === 0 && (
        <EmptyState title="No cell has reported yet">Add a live feed, or send reports to the REST API.</EmptyState>
      )}
      <ol {...hold.area}>
        {worst.map((cell) => (
          <li key={cell.id} className="border-t">
            <Link href={routes.cell(cell.id)} className="hover:bg-raised/60 block px-4 py-1.5 -outline-offset-2">
              <span className="flex items-center gap-2 font-medium">
                <span className="mr-auto truncate">{cell.id}</span>
                <PeakLoad load={cell.load} />
                <LevelBadge level={cell.level} />
              </span>
              <span className="text-faint block truncate text-xs">
                <Situation cell={cell} reportedAt={cell.load.at} />
              </span>
            </Link>
          </li>
        ))}
      </ol>
    </Panel>
  );
}

function Situation({ cell, reportedAt }: { cell: CellItem; reportedAt: number }): ReactNode {
  if (cell.silent) {
    return (
      <span className="text-warning">
        Silent for <Age since={reportedAt} />
      </span>
    );
  }
  if (cell.observing && cell.level > 0) return 'Only observing: nothing is shed';
  if (cell.unrelieved) return cell.unrelieved;
  if (cell.holds.some(({ level, change }) => level === cell.level && change === 'END'))
    return 'Easing: the level ends if the load holds';
  if (cell.level === 0 || cell.levelSince === null) return plural(cell.usage.bearers, 'bearer');
  return (
    <>
      At this level for <Age since={cell.levelSince} />
    </>
  );
}
