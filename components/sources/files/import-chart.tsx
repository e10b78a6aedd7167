import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Legend, type LegendEntry } from '@/components/charts/chart-parts';
import { LoadChart } from '@/components/charts/load-chart';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import type { ImportView } from '@/server/services/measurements/imports';
import { formatPeriod } from './reading-parts';

const OF_NETWORK: LegendEntry[] = [
  { name: 'Busiest cell', colour: 'var(--ink)', mark: 'line' },
  { name: 'Average', colour: 'var(--ink-faint)', mark: 'dashed' },
];
const OF_CELL: LegendEntry[] = [
  { name: 'Downlink', colour: 'var(--ink)', mark: 'line' },
  { name: 'Uplink', colour: 'var(--series-2)', mark: 'line' },
];

interface ImportChartProps {
  item: ImportView;
  cell?: string | undefined;
  title: ReactNode;
  actions?: ReactNode;
  className: string;
}

export function ImportChart({
  item: { id, added, reading },
  cell,
  title,
  actions,
  className,
}: ImportChartProps): ReactNode {
  const period = { from: reading?.from ?? 0, to: reading?.to ?? 0 };
  // A file that added nothing has no samples of its own, so it shows what was there before it.
  const query = useQuery(
    api.history.loadBetween.queryOptions({ ...period, cell, importId: added > 0 ? id : undefined }),
  );
  const series = cell === undefined ? OF_NETWORK : OF_CELL;
  return (
    <Panel
      title={title}
      hint={formatPeriod(period, 'minutes')}
      actions={
        <>
          <Legend entries={series} />
          {actions}
        </>
      }
    >
      <QueryView query={query} placeholderClass={className}>
        {({ buckets, from, to, gapMs }) =>
          buckets.length === 0 ? (
            <EmptyState title="No samples are stored for this period" className={className} />
          ) : (
            <LoadChart
              label={`Load of ${cell ?? 'the busiest and the average cell'} in the imported period`}
              series={series}
              points={buckets.map(({ at, dlPct, ulPct, meanPct }) => ({
                at,
                level: null,
                pcts: cell === undefined ? [Math.max(dlPct ?? 0, ulPct ?? 0), meanPct] : [dlPct, ulPct],
              }))}
              {...{ from, to, gapMs, className }}
            />
          )
        }
      </QueryView>
    </Panel>
  );
}
