'use client';

import { FlaskConical, WifiOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { levelColour } from '@/components/domain/level';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { useConnection } from '@/components/live/connection';
import { Age, formatTimeOfDay } from '@/components/live/time';
import { useCells } from '@/components/live/use-cells';
import { useLiveQuery } from '@/components/live/use-live-query';
import { OUTAGES } from '@/components/shell/connection-status';
import { cn } from '@/components/ui/cn';
import { formatCount, plural } from '@/lib/units';
import { CellGrid, trustedPct, WorstOnWall, type WallCell } from './wall-cells';
import { WallControls } from './wall-controls';

export function WallScreen(): ReactNode {
  const { data: cells, isError, dataUpdatedAt } = useCells({ restMs: 1_000 });
  const outage = useConnection(({ state, pulse }) => {
    if (state === 'lost') return 'No connection to the server';
    return pulse?.runtime.state === 'recovering' ? OUTAGES[pulse.runtime.cause].what : undefined;
  });
  const fault = outage ?? (isError ? 'The cells cannot be read' : undefined);
  return (
    <>
      <header className="flex flex-wrap items-center gap-x-5 gap-y-2">
        {fault ? <h1 className="text-5xl leading-tight font-semibold">State unknown</h1> : <Verdict cells={cells} />}
        <SimulatedLabel />
        <WallControls exitHref={routes.overview} />
        <Clock />
      </header>
      <div className="relative grid min-h-0 flex-1">
        <div
          inert={fault !== undefined}
          className={cn('flex min-h-0 min-w-0 flex-col gap-3', fault && 'opacity-20 grayscale')}
        >
          <div className="grid min-h-0 flex-1 gap-3 min-[900px]:grid-cols-[minmax(0,1fr)_24rem] min-[900px]:grid-rows-[minmax(0,1fr)]">
            <CellGrid cells={cells ?? []} />
            {cells && <WorstOnWall cells={cells} />}
          </div>
          {cells && <Losses />}
        </div>
        {fault && <Fault title={fault} hasPicture={dataUpdatedAt > 0} />}
      </div>
    </>
  );
}

function Verdict({ cells }: { cells: readonly WallCell[] | undefined }): ReactNode {
  const levels = cells?.flatMap((cell) => (trustedPct(cell) === undefined ? [] : [cell.level])) ?? [];
  const congested = levels.filter((level) => level > 0).length;
  const unknown = (cells?.length ?? 0) - levels.length;
  const outOf = (count: number): string => `${formatCount(count)} of ${plural(cells?.length ?? 0, 'cell')}`;
  const describe = (): string => {
    if (!cells) return 'Loading';
    if (cells.length === 0) return 'No cells yet';
    if (congested > 0) return `${outOf(congested)} congested`;
    return unknown > 0 ? `No data from ${outOf(unknown)}` : 'No cell is congested';
  };
  return (
    <>
      <h1
        className="border-l-[0.75rem] pl-4 text-2xl leading-tight font-semibold tracking-tight tabular-nums max-sm:w-full sm:text-5xl"
        style={{ borderColor: levelColour(Math.max(0, ...levels)) }}
      >
        {describe()}
      </h1>
      {congested > 0 && unknown > 0 && (
        <p className="text-warning text-xl font-medium">{formatCount(unknown)} silent</p>
      )}
    </>
  );
}

function SimulatedLabel(): ReactNode {
  const label = useConnection(({ pulse }) => {
    if (!pulse?.demo) return undefined;
    return (pulse.demo.replay ? 'Replayed' : 'Simulated') + (pulse.demo.paused ? ', paused' : '');
  });
  return (
    label && (
      <p className="bg-accent/10 text-accent flex items-center gap-2 rounded-lg px-3 py-1.5 font-medium sm:text-xl">
        <FlaskConical aria-hidden className="size-5" /> {label}
      </p>
    )
  );
}

/** Its ticking shows the room that the screen has not frozen. */
function Clock(): ReactNode {
  return (
    <p className="text-muted text-lg font-medium tabular-nums sm:text-3xl">
      {useConnection(({ now }) => formatTimeOfDay(now))}
    </p>
  );
}

function Losses(): ReactNode {
  const query = useLiveQuery(api.history.headlines.queryOptions({ range: '15m' }), { on: 'decisions', restMs: 2_000 });
  const { lastMinute, inRange } = (query.isError ? undefined : query.data) ?? {};
  const figures = [
    { label: 'Dropped', span: 'last minute', count: lastMinute?.drops },
    { label: 'Refused', span: 'last minute', count: lastMinute?.refusals },
    { label: 'Critical calls lost', span: 'last 15 min', count: inRange?.criticalDrops, critical: true },
    { label: 'Critical calls refused', span: 'last 15 min', count: inRange?.criticalRefusals, critical: true },
  ];
  return (
    <ul aria-label="Losses" className="grid gap-3 min-[900px]:grid-cols-4! sm:grid-cols-2">
      {figures.map(({ label, span, count, critical }) => (
        <li
          key={label}
          className={cn(
            'flex items-center justify-between gap-2 rounded-xl border px-4 py-4',
            critical && count ? 'bg-(--level-3) text-white' : 'bg-surface',
          )}
        >
          <span className="text-lg leading-6 font-medium">
            {label} <span className="block text-base font-normal">{span}</span>
          </span>{' '}
          <b className="text-5xl font-semibold tabular-nums">{count === undefined ? '?' : formatCount(count)}</b>
        </li>
      ))}
    </ul>
  );
}

function Fault({ title, hasPicture }: { title: string; hasPicture: boolean }): ReactNode {
  const lostAt = useConnection(({ state, pulse }) => (state === 'lost' ? pulse?.now : undefined));
  return (
    <div
      role="alert"
      className="absolute inset-x-0 top-1/4 flex flex-col items-center gap-4 rounded-2xl bg-(--level-3) p-10 text-center text-white"
    >
      <WifiOff aria-hidden className="size-16" />
      <p className="text-4xl font-bold tracking-tight sm:text-6xl">{title}</p>
      <p aria-live="off" className="text-3xl">
        {hasPicture && (
          <>
            What is behind this is{' '}
            {lostAt === undefined ? (
              'out of date'
            ) : (
              <>
                <Age since={lostAt} /> old
              </>
            )}
            .{' '}
          </>
        )}
        Trying again by itself.
      </p>
    </div>
  );
}
