import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { CellLoadChart, CellLoadLegend } from '@/components/charts/cell-load-chart';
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
            <>
              <CellLoadChart
                label={`Load of ${cell} around this alarm`}
                load={load}
                drops={load.drops}
                levels={load.levels}
                className={HEIGHT}
              />
              <CellLoadLegend buckets={load.buckets} levels={load.levels} />
            </>
          ) : (
            <EmptyState title="No reports from this time" className={HEIGHT} />
          )
        }
      </QueryView>
    </Panel>
  );
}
