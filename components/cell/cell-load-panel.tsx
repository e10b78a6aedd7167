import type { ReactNode } from 'react';
import { Legend, type LegendEntry } from '@/components/charts/chart-parts';
import { DROP_MARK, LoadChart } from '@/components/charts/load-chart';
import { levelTint } from '@/components/domain/level';
import { RangePicker, restFor, useRange } from '@/components/domain/range';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import type { CellDetail } from './cell-status';

const HEIGHT = 'h-48 2xl:h-60';

export function CellLoadPanel({ cell }: { cell: CellDetail }): ReactNode {
  const range = useRange();
  const scope = { range, cell: cell.id };
  const restMs = restFor(range);
  const load = useLiveQuery(api.history.load.queryOptions(scope), { on: 'samples', restMs });
  const drops = useLiveQuery(api.history.timeline.queryOptions({ ...scope, kinds: ['DROP'] }), {
    on: 'decisions',
    restMs,
  });

  const dropsAt = new Map<number, number>();
  for (const { at, count } of drops.data?.counts ?? []) dropsAt.set(at, (dropsAt.get(at) ?? 0) + count);
  const named = (name: string, flag: 'dlModelled' | 'ulModelled'): string =>
    load.data?.buckets.some((bucket) => bucket[flag]) ? `${name} (modelled)` : name;
  const series: LegendEntry[] = [
    { name: named('Downlink', 'dlModelled'), colour: 'var(--ink)', mark: 'line' },
    { name: named('Uplink', 'ulModelled'), colour: 'var(--series-2)', mark: 'dashed' },
  ];
  const bands = cell.levels.map(({ level, enterPct }) => ({
    name: `L${level} ${enterPct}%`,
    colour: levelTint(level, 70),
  }));

  return (
    <Panel title="Load" actions={<RangePicker />}>
      <QueryView query={load} placeholderClass={HEIGHT}>
        {({ buckets, from, to, gapMs }) =>
          buckets.length === 0 ? (
            <EmptyState title="No reports in this range" className={HEIGHT} />
          ) : (
            <LoadChart
              label={`Downlink and uplink load of ${cell.id} over time`}
              series={series}
              points={buckets.map(({ at, level, dlPct, ulPct }) => ({ at, level, pcts: [dlPct, ulPct] }))}
              from={from}
              to={to}
              gapMs={gapMs}
              bands={cell.levels}
              dropsAt={dropsAt}
              className={HEIGHT}
            />
          )
        }
      </QueryView>
      <div className="flex flex-wrap justify-between gap-x-6 gap-y-1 px-4 pt-1 pb-3">
        <Legend
          entries={[...series, drops.isError ? { ...DROP_MARK, name: 'Drops (could not be loaded)' } : DROP_MARK]}
        />
        <Legend entries={bands} />
      </div>
    </Panel>
  );
}
