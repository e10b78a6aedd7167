import type { ReactNode } from 'react';
import { busierSide } from '@/components/domain/cell-load';
import { levelColour, levelTint } from '@/components/domain/level';
import { PolicyLink } from '@/components/domain/links';
import { DIRECTION_NAMES } from '@/components/domain/qos';
import { routes } from '@/components/domain/routes';
import { Term } from '@/components/domain/term';
import type { Outputs } from '@/components/live/api';
import { useConnection } from '@/components/live/connection';
import { Age } from '@/components/live/time';
import { cn } from '@/components/ui/cn';
import { Meter, Stat } from '@/components/ui/figures';
import { Card } from '@/components/ui/panel';
import { formatDuration } from '@/lib/time';
import { formatCount, formatPct, formatRate, plural } from '@/lib/units';
import type { Direction } from '@/server/engine';
import { hasCapacity } from '@/server/engine/schemas/cell';

export type CellDetail = Outputs['cells']['get'];

/** What is happening here, in a sentence or two. It is always there, so nothing moves when the level changes. */
export function CellSituation({ cell }: { cell: CellDetail }): ReactNode {
  const { level, load, silent } = cell;
  const congested = level > 0 && !silent;
  return (
    <Card
      className={cn('flex flex-wrap justify-between gap-x-6 border-l-3 px-4 py-2.5', (silent || !load) && 'hatched')}
      style={{ borderLeftColor: levelColour(level), backgroundColor: congested ? levelTint(level, 10) : undefined }}
    >
      <p>
        <SituationInWords cell={cell} /> {!silent && <Pending cell={cell} />}
      </p>
      <p className="text-muted">
        Policy <PolicyLink policy={cell.policyRef} />
      </p>
    </Card>
  );
}

function SituationInWords({
  cell: { level, levelSince, load, silent, unrelieved, levels, triggeredBy },
}: {
  cell: CellDetail;
}): ReactNode {
  if (!load)
    return 'No report yet, so the load is unknown. A live feed, a fresh file or a report over REST will bring it.';
  if (silent) {
    return (
      <>
        <strong className="font-semibold">
          No report for <Age since={load.at} />.
        </strong>{' '}
        The load below is the last known. {level === 0 && 'Nobody is barred or shed until reports return.'}
      </>
    );
  }
  if (level === 0) {
    const first = levels[0];
    return (
      <>
        <strong className="font-semibold">Not congested.</strong>{' '}
        {first
          ? `Level ${first.level} starts at ${formatPct(first.enterPct)}.`
          : 'Its policy has no congestion levels.'}
      </>
    );
  }
  if (triggeredBy) {
    return (
      <>
        <strong className="font-semibold">Congested: {triggeredBy}.</strong> At level {level} for{' '}
        <Age since={levelSince ?? load.at} />. {unrelieved}
      </>
    );
  }
  const row = levels.find((each) => each.level === level);
  return (
    <>
      <strong className="font-semibold">Congested on the {DIRECTION_NAMES[busierSide(load).direction]}.</strong> At
      level {level} for <Age since={levelSince ?? load.at} />
      {row && `, until the load falls below ${formatPct(row.exitPct)}`}. {unrelieved}
    </>
  );
}

/** What time alone will change. */
function Pending({ cell: { level, holds, usage, observing } }: { cell: CellDetail }): ReactNode {
  const now = useConnection((connection) => (holds.length > 0 ? connection.now : 0));
  const next = holds.filter(({ until }) => until > now).sort((a, b) => a.until - b.until)[0];
  if (next) {
    const change = next.change === 'START' ? 'starts' : 'ends';
    return `Level ${next.level} ${change} in ${formatDuration(next.until - now)} if the load holds.`;
  }
  if (observing && level > 0) return 'It is only observing, so nobody is affected.';
  return (
    level === 0 &&
    usage.throttled > 0 &&
    `Rates are coming back to ${plural(usage.throttled, 'throttled bearer')} as room allows.`
  );
}

export function CellFigures({ cell }: { cell: CellDetail }): ReactNode {
  const { usage } = cell;
  return (
    <div className="grid grid-cols-2 gap-3 md:grid-cols-[1fr_1fr_1.5fr_1fr]">
      <LoadFigure cell={cell} direction="DL" />
      <LoadFigure cell={cell} direction="UL" />
      <Card className="flex flex-col justify-between gap-1 px-4 py-3 max-md:order-last max-md:col-span-full">
        <div className="text-muted text-xs font-medium">
          <Term name="GBR" /> budget
        </div>
        {hasCapacity(cell) ? (
          <>
            <Budget label="Down" used={usage.gbrDlKbps} budget={cell.gbrDlKbps} />
            <Budget label="Up" used={usage.gbrUlKbps} budget={cell.gbrUlKbps} />
          </>
        ) : (
          <p className="text-faint text-xs">
            Unknown. Edit the cell to give its capacity; it needs one before it can enforce.
          </p>
        )}
      </Card>
      <Stat
        label={<Term name="Bearer">Bearers</Term>}
        value={formatCount(usage.bearers)}
        note={
          <>
            in {plural(usage.sessions, 'session')}, {formatCount(usage.throttled)}{' '}
            <Term name="Throttled">throttled</Term>
          </>
        }
        href={routes.sessions({ cell: cell.id })}
        className="max-md:col-span-full"
      />
    </div>
  );
}

function LoadFigure({ cell, direction }: { cell: CellDetail; direction: Direction }): ReactNode {
  const { load } = cell;
  const [pct, modelled, capacity] =
    direction === 'DL' ? [load?.dlPct, load?.dlModelled, cell.dlKbps] : [load?.ulPct, load?.ulModelled, cell.ulKbps];
  const known = pct !== undefined && (capacity > 0 || !modelled);
  const growth = useConnection(({ pulse }) => pulse?.demo?.replay?.growth ?? 1);
  const source = modelled ? <Term name="Modelled">modelled</Term> : growth === 1 ? 'measured' : `measured × ${growth}`;
  return (
    <Stat
      label={direction === 'DL' ? 'Downlink load' : 'Uplink load'}
      value={known ? formatPct(pct) : undefined}
      note={
        <>
          of {capacity > 0 ? formatRate(capacity) : 'an unknown capacity'}
          {known && <>, {source}</>}
        </>
      }
    />
  );
}

function Budget({ label, used, budget }: { label: string; used: number; budget: number }): ReactNode {
  return (
    <div className="grid grid-cols-[2.2rem_minmax(1rem,1fr)_10.5rem] items-center gap-2 text-xs tabular-nums">
      <span className="text-faint">{label}</span>
      <Meter pct={budget > 0 ? (100 * used) / budget : 0} />
      <span className="text-right whitespace-nowrap">
        {formatRate(used)} <span className="text-faint">of {formatRate(budget)}</span>
      </span>
    </div>
  );
}
