import type { ReactNode } from 'react';
import { CellLoadChart, CellLoadLegend } from '@/components/charts/cell-load-chart';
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

  return (
    <Panel title="Load" actions={<RangePicker />}>
      <QueryView query={load} placeholderClass={HEIGHT}>
        {(history) =>
          history.buckets.length === 0 ? (
            <EmptyState title="No reports in this range" className={HEIGHT} />
          ) : (
            <CellLoadChart
              label={`Downlink and uplink load of ${cell.id} over time`}
              load={history}
              drops={drops.data?.counts ?? []}
              levels={cell.levels}
              className={HEIGHT}
            />
          )
        }
      </QueryView>
      <CellLoadLegend buckets={load.data?.buckets ?? []} levels={cell.levels} dropsFailed={drops.isError} />
    </Panel>
  );
}
