import type { ReactNode } from 'react';
import { levelColour, LevelDot } from '@/components/domain/level';
import { RANGE_WORDS, restFor, useRange } from '@/components/domain/range';
import { routes } from '@/components/domain/routes';
import { Term } from '@/components/domain/term';
import { api, type Outputs } from '@/components/live/api';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Stat } from '@/components/ui/figures';
import { Link } from '@/components/ui/link';
import { Card } from '@/components/ui/panel';
import { formatCount, plural } from '@/lib/units';

export type CellItem = Outputs['cells']['list'][number];

export function hasNoData(cell: CellItem): boolean {
  return cell.load === null || cell.silent;
}

export function Headlines({ cells }: { cells: readonly CellItem[] }): ReactNode {
  const range = useRange();
  const query = useLiveQuery(api.history.headlines.queryOptions({ range }), {
    on: 'decisions',
    restMs: restFor(range),
  });
  const losses = query.isError ? undefined : query.data;
  const unknown = query.isError && 'Could not be counted';
  const total = (count: 'sessions' | 'bearers' | 'throttled'): number =>
    cells.reduce((sum, cell) => sum + cell.usage[count], 0);
  const critical = losses?.inRange;
  return (
    <div className="grid grid-cols-2 gap-3 md:grid-cols-4 xl:grid-cols-[minmax(0,2.4fr)_repeat(4,minmax(0,1fr))]">
      <CellsPerLevel cells={cells} />
      <Stat
        label={<Term name="Session">Sessions</Term>}
        value={formatCount(total('sessions'))}
        note={`in ${plural(cells.length, 'cell')}`}
        href={routes.sessions()}
      />
      <Stat
        label={<Term name="Bearer">Bearers</Term>}
        value={formatCount(total('bearers'))}
        note={`${formatCount(total('throttled'))} throttled`}
      />
      <Stat
        label="Drops per minute"
        value={losses && formatCount(losses.lastMinute.drops)}
        note={losses ? `and ${formatCount(losses.lastMinute.refusals)} refused` : unknown}
        href={routes.drops({ show: 'dropped' })}
      />
      <Stat
        label={<Term name="Critical">Critical calls refused</Term>}
        value={critical && formatCount(critical.criticalRefusals)}
        note={
          critical
            ? `${formatCount(critical.criticalDrops)} lost, ${RANGE_WORDS[range].replace('minutes', 'min')}`
            : unknown
        }
        alarming={critical && critical.criticalRefusals + critical.criticalDrops > 0}
        href={routes.drops({ critical: true, range })}
      />
    </div>
  );
}

function CellsPerLevel({ cells }: { cells: readonly CellItem[] }): ReactNode {
  const reporting = cells.filter((cell) => !hasNoData(cell));
  const silent = cells.length - reporting.length;
  const congested = reporting.filter((cell) => cell.level > 0).length;
  const levels = [...new Set(reporting.map((cell) => cell.level))]
    .sort((a, b) => b - a)
    .map((level) => ({ level, count: reporting.filter((cell) => cell.level === level).length }));
  return (
    <Card className="flex flex-col justify-between gap-2 px-4 py-3 max-xl:col-span-full">
      <p className="text-xl leading-7 font-semibold tracking-tight tabular-nums">
        {verdict(cells.length, congested, silent)}
      </p>
      <div aria-hidden className="flex h-2 gap-0.5 overflow-hidden rounded-full">
        {levels.map(({ level, count }) => (
          <div key={level} className="min-w-1.5" style={{ flexGrow: count, background: levelColour(level) }} />
        ))}
        {silent > 0 && <div className="hatched min-w-1.5" style={{ flexGrow: silent }} />}
      </div>
      <ul
        aria-label="Cells per level"
        className="text-muted flex flex-wrap content-start gap-x-3 text-xs tabular-nums max-sm:min-h-8"
      >
        {levels.map(({ level, count }) => (
          <li key={level}>
            <Link href={routes.cells({ level })} className="hover:text-ink flex items-center gap-1.5 rounded-xs">
              <LevelDot level={level} />
              <span>
                <b className="text-ink font-semibold">{formatCount(count)}</b> {level === 0 ? 'normal' : `at L${level}`}
              </span>
            </Link>
          </li>
        ))}
        {silent > 0 && (
          <li>
            <b className="text-ink font-semibold">{formatCount(silent)}</b> without data
          </li>
        )}
      </ul>
    </Card>
  );
}

function verdict(cells: number, congested: number, silent: number): string {
  if (congested > 0) return `${formatCount(congested)} of ${plural(cells, 'cell')} congested`;
  if (silent > 0) return `No data from ${formatCount(silent)} of ${plural(cells, 'cell')}`;
  return 'No cell is congested';
}
