import { memo, type ComponentProps, type ReactNode } from 'react';
import { levelTint } from '@/components/domain/level';
import type { AlarmLoad } from '@/server/services/alarms/detail';
import { Legend, type LegendEntry } from './chart-parts';
import { DROP_MARK, LoadChart } from './load-chart';

type Buckets = AlarmLoad['buckets'];
type Bands = NonNullable<ComponentProps<typeof LoadChart>['bands']>;

function directionsOf(buckets: Buckets): LegendEntry[] {
  const named = (name: string, flag: 'dlModelled' | 'ulModelled'): string =>
    buckets.some((bucket) => bucket[flag]) ? `${name} (modelled)` : name;
  return [
    { name: named('Downlink', 'dlModelled'), colour: 'var(--ink)', mark: 'line' },
    { name: named('Uplink', 'ulModelled'), colour: 'var(--series-2)', mark: 'dashed' },
  ];
}

interface CellLoadChartProps {
  label: string;
  load: Pick<AlarmLoad, 'buckets' | 'from' | 'to' | 'gapMs'>;
  drops: readonly { at: number; count: number }[];
  levels: Bands;
  className: string;
}

/** One cell's downlink and uplink, with its levels and its drops. Its screen changes more often than it does. */
export const CellLoadChart = memo(function CellLoadChart({
  label,
  load,
  drops,
  levels,
  className,
}: CellLoadChartProps): ReactNode {
  const { buckets, from, to, gapMs } = load;
  const dropsAt = new Map<number, number>();
  for (const { at, count } of drops) dropsAt.set(at, (dropsAt.get(at) ?? 0) + count);
  return (
    <LoadChart
      {...{ label, from, to, gapMs, dropsAt, className }}
      series={directionsOf(buckets)}
      points={buckets.map(({ at, level, dlPct, ulPct }) => ({ at, level, pcts: [dlPct, ulPct] }))}
      bands={levels}
    />
  );
});

interface CellLoadLegendProps {
  buckets: Buckets;
  levels: Bands;
  dropsFailed?: boolean;
}

export function CellLoadLegend({ buckets, levels, dropsFailed }: CellLoadLegendProps): ReactNode {
  const drops = dropsFailed ? { ...DROP_MARK, name: 'Drops (could not be loaded)' } : DROP_MARK;
  return (
    <div className="flex flex-wrap justify-between gap-x-6 gap-y-1 px-4 pt-1 pb-3">
      <Legend entries={[...directionsOf(buckets), drops]} />
      <Legend
        entries={levels.map(({ level, enterPct }) => ({
          name: `L${level} ${enterPct}%`,
          colour: levelTint(level, 70),
        }))}
      />
    </div>
  );
}
