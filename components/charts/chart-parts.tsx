import type { ReactNode } from 'react';
import type { XAxisProps, YAxisProps } from 'recharts';
import { FLOATING_CLASS } from '@/components/ui/tooltip';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '@/lib/time';

export interface Span {
  readonly from: number;
  readonly to: number;
}

const TICK = { fill: 'var(--ink-faint)', fontSize: '0.6875rem' };
const TICK_STEPS = [1, 3, 10, 30].map((n) => n * MINUTE_MS).concat([1, 4, 12, 24, 120].map((n) => n * HOUR_MS));
const MOST_TICKS = 7;
const hourAndMinute = new Intl.DateTimeFormat('en-GB', { timeStyle: 'short' });
const dayAndMonth = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });

export const CHART_MARGIN = { top: 6, right: 16, bottom: 0, left: 0 };
export const VALUE_AXIS: YAxisProps = { width: 52, axisLine: false, tickLine: false, tick: TICK };

/** Ticks sit on round local times, so they slide with the data instead of being redrawn. */
export function timeAxis({ from, to }: Span): XAxisProps {
  const step = TICK_STEPS.find((ms) => (to - from) / ms <= MOST_TICKS) ?? 30 * DAY_MS;
  const zoneMs = new Date(to).getTimezoneOffset() * MINUTE_MS;
  const ticks = [];
  for (let at = Math.ceil((from - zoneMs) / step) * step + zoneMs; at <= to; at += step) ticks.push(at);
  return {
    dataKey: 'at',
    type: 'number',
    domain: [from, to],
    allowDataOverflow: true,
    ticks,
    tickFormatter: (at: number) => (step < DAY_MS ? hourAndMinute : dayAndMonth).format(at),
    tick: TICK,
    tickLine: false,
    height: 22,
    axisLine: { stroke: 'var(--line-strong)' },
  };
}

export interface LegendEntry {
  readonly name: string;
  readonly colour: string;
  readonly mark?: 'square' | 'line' | 'dashed' | 'triangle';
}

function Swatch({ colour, mark = 'square' }: Omit<LegendEntry, 'name'>): ReactNode {
  const isLine = mark === 'line' || mark === 'dashed';
  return (
    <svg aria-hidden viewBox={isLine ? '0 0 14 8' : '0 0 8 8'} className="h-2 shrink-0">
      {mark === 'square' && <rect width="8" height="8" rx="2" fill={colour} />}
      {mark === 'triangle' && <path d="M0 8h8L4 0z" fill={colour} />}
      {isLine && (
        <path d="M0 4h14" stroke={colour} strokeWidth="2" strokeDasharray={mark === 'dashed' ? '4 2' : undefined} />
      )}
    </svg>
  );
}

export function Legend({ entries }: { entries: readonly LegendEntry[] }): ReactNode {
  return (
    <ul className="text-muted flex flex-wrap gap-x-3 gap-y-1 text-xs">
      {entries.map(({ name, colour, mark }) => (
        <li key={name} className="flex items-center gap-1.5">
          <Swatch colour={colour} mark={mark} /> {name}
        </li>
      ))}
    </ul>
  );
}

export function ChartTooltip({
  title,
  rows,
}: {
  title: ReactNode;
  rows: readonly (LegendEntry & { value: string })[];
}): ReactNode {
  return (
    <div className={`${FLOATING_CLASS} flex flex-col gap-1 px-2.5 py-2 text-xs`}>
      <div className="text-faint flex items-center justify-between gap-3">{title}</div>
      {rows.map(({ name, colour, mark, value }) => (
        <div key={name} className="flex items-center gap-1.5">
          <Swatch colour={colour} mark={mark} /> {name}
          <span className="ml-auto pl-4 font-medium tabular-nums">{value}</span>
        </div>
      ))}
    </div>
  );
}
