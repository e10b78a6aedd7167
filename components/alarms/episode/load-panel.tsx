import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Legend, type LegendEntry } from '@/components/charts/chart-parts';
import { DROP_MARK, LoadChart } from '@/components/charts/load-chart';
import { levelTint } from '@/components/domain/level';
import { QueryView } from '@/components/live/query-view';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import type { AlarmLoad } from '@/server/services/alarms/detail';

const HEIGHT = 'h-48 2xl:h-64';

export function LoadPanel({
  cell,
  query,
}: {
  cell: string;
  query: UseQueryResult<AlarmLoad | null, unknown>;
}): ReactNode {
  return (
    <Panel title="Load" hint="From a little before the alarm to a little after">
      <QueryView query={query} placeholderClass={HEIGHT}>
        {(load) =>
          load?.buckets.length ? (
            <Chart cell={cell} load={load} />
          ) : (
            <EmptyState title="No reports from this time" className={HEIGHT} />
          )
        }
      </QueryView>
    </Panel>
  );
}

function Chart({
  cell,
  load: { buckets, drops, levels, from, to, gapMs },
}: {
  cell: string;
  load: AlarmLoad;
}): ReactNode {
  const remark = (flag: 'dlModelled' | 'ulModelled'): string =>
    buckets.some((each) => each[flag]) ? ' (modelled)' : '';
  const series: LegendEntry[] = [
    { name: `Downlink${remark('dlModelled')}`, colour: 'var(--ink)', mark: 'line' },
    { name: `Uplink${remark('ulModelled')}`, colour: 'var(--series-2)', mark: 'dashed' },
  ];
  const dropsAt = drops.reduce(
    (sums, { at, count }) => sums.set(at, (sums.get(at) ?? 0) + count),
    new Map<number, number>(),
  );
  return (
    <>
      <LoadChart
        {...{ series, from, to, gapMs, dropsAt }}
        label={`Load of ${cell} around this alarm`}
        points={buckets.map(({ at, level, dlPct, ulPct }) => ({ at, level, pcts: [dlPct, ulPct] }))}
        bands={levels}
        className={HEIGHT}
      />
      <div className="flex flex-wrap justify-between gap-x-6 gap-y-1 px-4 pt-1 pb-3">
        <Legend entries={[...series, DROP_MARK]} />
        <Legend
          entries={levels.map((row) => ({ name: `L${row.level} ${row.enterPct}%`, colour: levelTint(row.level, 70) }))}
        />
      </div>
    </>
  );
}
