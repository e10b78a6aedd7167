import type { ReactNode } from 'react';
import { CartesianGrid, Line, LineChart, ReferenceArea, Tooltip, usePlotArea, XAxis, YAxis } from 'recharts';
import { LevelBadge, levelColour } from '@/components/domain/level';
import { Time } from '@/components/live/time';
import { formatCount, formatPct } from '@/lib/units';
import type { LevelRow } from '@/server/engine';
import { CHART_MARGIN, ChartTooltip, timeAxis, VALUE_AXIS, type LegendEntry, type Span } from './chart-parts';

export interface LoadPoint {
  readonly at: number;
  /** Null where the sample was not acted on. */
  readonly level: number | null;
  /** One per series; null where it is unknown. */
  readonly pcts: readonly (number | null)[];
}

export const DROP_MARK: LegendEntry = { name: 'Drops', colour: 'var(--series-1)', mark: 'triangle' };

interface LoadChartProps extends Span {
  label: string;
  series: readonly LegendEntry[];
  points: readonly LoadPoint[];
  /** Points further apart than this are not joined: no data is not a straight line. */
  gapMs: number;
  bands?: readonly LevelRow[];
  dropsAt?: ReadonlyMap<number, number>;
  className: string;
}

export function LoadChart({
  label,
  series,
  points,
  gapMs,
  bands = [],
  dropsAt,
  className,
  ...span
}: LoadChartProps): ReactNode {
  const data = withGaps(points, gapMs);
  const peak = points.reduce((highest, point) => Math.max(highest, ...point.pcts.map((pct) => pct ?? 0)), 100);
  // Coarse steps, so that the axis seldom has to change.
  const top = Math.ceil(Math.max(110, peak) / 10) * 10;
  const step = 50 * Math.ceil(top / 250);
  const ticks = Array.from({ length: Math.floor(top / step) + 1 }, (_, index) => index * step);

  return (
    <div className={className}>
      <LineChart responsive width="100%" height="100%" data={data} margin={CHART_MARGIN} aria-label={label}>
        <CartesianGrid syncWithTicks vertical={false} stroke="var(--line)" />
        {bands.map((row, index) => (
          <ReferenceArea
            key={row.level}
            y1={Math.min(top, row.enterPct)}
            y2={Math.min(top, bands[index + 1]?.enterPct ?? top)}
            fill={levelColour(row.level)}
            fillOpacity={0.2}
          />
        ))}
        <XAxis {...timeAxis(span)} />
        <YAxis {...VALUE_AXIS} domain={[0, top]} ticks={ticks} interval={0} tickFormatter={formatPct} />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: 'var(--line-strong)' }}
          content={({ label: at }) => {
            const point = points.find((each) => each.at === at);
            return point && <PointTooltip point={point} series={series} drops={dropsAt?.get(point.at)} />;
          }}
        />
        {series.map(({ name, colour, mark }, index) => (
          <Line
            key={name}
            name={name}
            dataKey={`pcts[${index}]`}
            stroke={colour}
            strokeWidth={1.6}
            strokeDasharray={mark === 'dashed' ? '4 3' : undefined}
            // A lone sample has no line to show it.
            dot={
              points.length < 3 || data.length > points.length ? { r: 1.2, fill: colour, strokeDasharray: '' } : false
            }
            activeDot={{ r: 3, stroke: 'var(--surface)' }}
            isAnimationActive={false}
          />
        ))}
        {dropsAt && <DropMarks dropsAt={dropsAt} {...span} />}
      </LineChart>
    </div>
  );
}

function withGaps(points: readonly LoadPoint[], gapMs: number): LoadPoint[] {
  return points.flatMap((point, index) => {
    const before = points[index - 1];
    return before && point.at - before.at > gapMs ? [{ at: before.at + 1, level: 0, pcts: [] }, point] : [point];
  });
}

function PointTooltip({
  point,
  series,
  drops,
}: {
  point: LoadPoint;
  series: readonly LegendEntry[];
  drops?: number;
}): ReactNode {
  const rows = series.map((entry, index) => {
    const pct = point.pcts[index] ?? null;
    return { ...entry, value: pct === null ? 'No data' : formatPct(pct) };
  });
  if (drops) rows.push({ ...DROP_MARK, value: formatCount(drops) });
  const title = (
    <>
      <Time at={point.at} /> {point.level !== null && <LevelBadge level={point.level} />}
    </>
  );
  return <ChartTooltip title={title} rows={rows} />;
}

function DropMarks({ dropsAt, from, to }: Span & { dropsAt: ReadonlyMap<number, number> }): ReactNode {
  const plot = usePlotArea();
  if (!plot) return null;
  const marks = [...dropsAt].map(([at, drops]) => {
    const x = plot.x + (plot.width * (at - from)) / (to - from);
    const height = Math.min(16, 5 + 2 * Math.sqrt(drops));
    return `M${x - 3.5} ${plot.y + plot.height}h7l-3.5 ${-height}z`;
  });
  return <path d={marks.join('')} fill={DROP_MARK.colour} />;
}
