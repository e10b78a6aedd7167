import type { ReactNode } from 'react';
import { levelColour, levelTint } from '@/components/domain/level';
import { Term } from '@/components/domain/term';
import { cn } from '@/components/ui/cn';
import { Link } from '@/components/ui/link';
import { formatCount, formatRate, plural } from '@/lib/units';
import {
  isGbr,
  levelCoversQci,
  serviceName,
  type LevelRow,
  type Policy,
  type QciRow,
} from '@/server/engine/schemas/policy';
import type { CensusEntry } from '@/server/services/network/census';

const ARP_LEVELS = Array.from({ length: 15 }, (_, index) => index + 1);
const compact = new Intl.NumberFormat('en-US', { notation: 'compact' });

interface GridProps {
  qciRows: readonly QciRow[];
  census: readonly CensusEntry[];
  /** Each square is shaded for the first of these levels that may take it. */
  levels: readonly LevelRow[];
  /** Squares that this policy treats otherwise are outlined. */
  comparedWith?: Pick<Policy, 'levels' | 'qci'> | undefined;
  /** Flatter squares on a low screen, to leave room for what is being edited. */
  dense?: boolean;
  hrefFor?: (qci: number, arp: number) => string;
}

function firstLevelOver(levels: readonly LevelRow[], row: QciRow | undefined, arp: number): number | undefined {
  return row && levels.find((level) => arp >= level.arpThreshold && levelCoversQci(level, row))?.level;
}

/** Best at the top left, so that what a level may take grows out of the bottom right corner. */
export function ArpQciGrid({ qciRows, census, levels, comparedWith, dense, hrefFor }: GridProps): ReactNode {
  const rows = qciRows.toSorted((a, b) => a.priority - b.priority || a.qci - b.qci);
  const entries = new Map(census.map((entry) => [`${entry.qci} ${entry.arp}`, entry]));
  const levelBefore = (row: QciRow, arp: number): number | undefined =>
    comparedWith
      ? firstLevelOver(
          comparedWith.levels,
          comparedWith.qci.find(({ qci }) => qci === row.qci),
          arp,
        )
      : firstLevelOver(levels, row, arp);
  return (
    <div role="group" aria-label="Bearers by ARP and QCI" tabIndex={0} className="relative overflow-x-auto">
      <table
        className={cn(
          'w-full min-w-130 table-fixed border-separate border-spacing-0.5 text-xs',
          dense && '[@media(max-height:56rem)]:[&_td]:h-4.5',
        )}
      >
        <thead className="text-faint">
          <tr>
            <th scope="col" className="pr-2 font-medium" style={{ width: dense ? '31%' : '27%' }}>
              <span className="flex justify-between">
                <Term name="QCI" /> <Term name="ARP" />
              </span>
            </th>
            {ARP_LEVELS.map((arp) => (
              <th key={arp} scope="col" className="font-medium tabular-nums">
                {arp}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.qci}>
              <RowHeading row={row} />
              {ARP_LEVELS.map((arp) => (
                <Square
                  key={arp}
                  place={`QCI ${row.qci}, ARP ${arp}`}
                  entry={entries.get(`${row.qci} ${arp}`)}
                  level={firstLevelOver(levels, row, arp)}
                  before={levelBefore(row, arp)}
                  showLevel={levels.length > 1}
                  href={hrefFor?.(row.qci, arp)}
                />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function RowHeading({ row }: { row: QciRow }): ReactNode {
  return (
    <th scope="row" title={`${serviceName(row)}, priority ${row.priority}`} className="pr-2 text-left font-normal">
      <span className="flex items-baseline gap-2">
        <span className="w-5 shrink-0 font-semibold tabular-nums">{row.qci}</span>
        <span className="text-muted truncate">{row.service}</span>
        {isGbr(row) && <span className="text-faint ml-auto text-[0.625rem] font-medium">GBR</span>}
      </span>
    </th>
  );
}

interface SquareProps {
  place: string;
  entry: CensusEntry | undefined;
  level: number | undefined;
  before: number | undefined;
  showLevel: boolean;
  href: string | undefined;
}

function fateAt(level: number | undefined): string {
  return level === undefined ? 'not shed' : `may go at level ${level}`;
}

function Square({ place, entry, level, before, showLevel, href }: SquareProps): ReactNode {
  const fate = level === before ? fateAt(level) : `${fateAt(level)} (before: ${fateAt(before)})`;
  const protectedCount = entry ? entry.bearers - entry.vulnerable : 0;
  const contents = entry
    ? `${plural(entry.bearers, 'bearer')}${protectedCount > 0 ? ` (${formatCount(protectedCount)} protected)` : ''}, ` +
      `${formatRate(entry.dlKbps)} down, ${formatRate(entry.ulKbps)} up`
    : 'no bearers';
  const description = `${place}: ${contents}; ${fate}`;
  const count = entry && (
    <span className={cn(protectedCount > 0 && 'underline decoration-double underline-offset-2')}>
      {compact.format(entry.bearers)}
    </span>
  );
  return (
    <td
      title={description}
      data-level={level}
      className={cn(
        'relative h-6.5 rounded-[3px] p-0 text-center font-medium tabular-nums',
        entry ? 'bg-line' : 'bg-raised/60',
        level !== before && 'outline-accent outline-2 -outline-offset-2',
      )}
      style={
        level === undefined
          ? undefined
          : {
              background: levelTint(level, entry ? 42 : 18),
              boxShadow: entry && `inset 0 0 0 1px ${levelColour(level)}`,
            }
      }
    >
      {count && href ? (
        <Link
          href={href}
          aria-label={description}
          className="hover:ring-ink grid size-full place-items-center rounded-[3px] hover:ring-1"
        >
          {count}
        </Link>
      ) : (
        count
      )}
      {!count && level !== undefined && (
        <span className="text-muted text-[0.625rem] font-normal">{showLevel ? `L${level}` : '·'}</span>
      )}
    </td>
  );
}
