import { Pencil, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { AccessBadge } from '@/components/domain/access';
import { LevelBadge, levelColour } from '@/components/domain/level';
import { CellLink } from '@/components/domain/links';
import { ObservingMark } from '@/components/domain/mode';
import { RatePair } from '@/components/domain/qos';
import { routes } from '@/components/domain/routes';
import { Age } from '@/components/live/time';
import { useHasRole } from '@/components/live/use-role';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Meter } from '@/components/ui/figures';
import { Link } from '@/components/ui/link';
import { Row, Td } from '@/components/ui/table';
import { formatCount, formatPct } from '@/lib/units';
import { accessOf, hasCapacity } from '@/server/engine/schemas/cell';
import type { CellSummary } from '@/server/services/network/cell-summary';
import { gbrUsePct, knownLevel } from './arrange';

const NO_FIGURE = <span className="text-faint">–</span>;

/** Always with its decimal, so that a column lines up. */
function alignedPct(pct: number): string {
  return formatPct(pct).replace(/^([^.]+)%$/, '$1.0%');
}

interface CellRowProps {
  cell: CellSummary;
  onEdit: () => void;
  onRemove: () => void;
}

export function CellRow({ cell, onEdit, onRemove }: CellRowProps): ReactNode {
  const { id, load, silent } = cell;
  const level = knownLevel(cell);
  const operator = useHasRole('operator');
  const gbrPct = gbrUsePct(cell);
  return (
    <Row>
      <Td className="max-w-56 truncate font-medium">
        <CellLink cell={id} /> <AccessBadge access={accessOf(cell)} /> {cell.observing && <ObservingMark />}
      </Td>
      <Td className="text-muted max-w-36 truncate max-sm:hidden">{cell.area ?? NO_FIGURE}</Td>
      <Td>
        {level === undefined ? (
          <Badge tone="outline" className="hatched">
            {silent ? 'Silent' : 'No data'}
          </Badge>
        ) : (
          <LevelBadge level={level} />
        )}
      </Td>
      <LoadFigure cell={cell} direction="dl" />
      <LoadFigure cell={cell} direction="ul" />
      <Td numeric>{gbrPct === undefined ? NO_FIGURE : alignedPct(gbrPct)}</Td>
      <Td numeric>{formatCount(cell.usage.bearers)}</Td>
      <Td className="max-w-36 truncate pl-5">
        <Link href={routes.policy(cell.policy)} className="link">
          {cell.policy}
        </Link>
      </Td>
      <Td className="text-muted text-xs *:*:min-w-19">{hasCapacity(cell) ? <RatePair rates={cell} /> : 'Unknown'}</Td>
      <Td numeric className={silent ? 'text-warning font-medium' : 'text-muted'}>
        {load ? (
          <>
            <Age since={load.at} /> ago
          </>
        ) : (
          'Never'
        )}
      </Td>
      <Td className="w-0 last:pr-2 [&>button]:align-middle">
        {operator && (
          <>
            <Button variant="ghost" size="icon" aria-label={`Edit ${id}`} onClick={onEdit}>
              <Pencil />
            </Button>
            <Button variant="ghost" size="icon" aria-label={`Remove ${id}`} onClick={onRemove}>
              <Trash2 />
            </Button>
          </>
        )}
      </Td>
    </Row>
  );
}

/** The busier direction sets the level, so it alone takes the level's colour. */
function LoadFigure({ cell, direction }: { cell: CellSummary; direction: 'dl' | 'ul' }): ReactNode {
  const { load, level, silent } = cell;
  if (!load || (load[`${direction}Modelled`] && !hasCapacity(cell))) return <Td numeric>{NO_FIGURE}</Td>;
  const pct = load[`${direction}Pct`];
  const culprit = level > 0 && !silent && pct === Math.max(load.dlPct, load.ulPct);
  return (
    <Td numeric>
      <div className={cn('flex items-center justify-end gap-2', culprit && 'font-semibold', silent && 'text-faint')}>
        {!silent && (
          <Meter pct={pct} colour={culprit ? levelColour(level) : undefined} className="w-10 max-sm:hidden 2xl:w-24" />
        )}
        <span className="min-w-14">
          {load[`${direction}Modelled`] && (
            <span role="img" aria-label="modelled" className="text-faint font-normal">
              ≈
            </span>
          )}
          {alignedPct(pct)}
        </span>
      </div>
    </Td>
  );
}
