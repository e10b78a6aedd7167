import { memo, type ReactNode } from 'react';
import { Legend, type LegendEntry } from '@/components/charts/chart-parts';
import { LoadChart } from '@/components/charts/load-chart';
import { LossPanel } from '@/components/charts/loss-panel';
import { restFor, useRange } from '@/components/domain/range';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { MINUTE_MS } from '@/lib/time';

const SERIES: LegendEntry[] = [
  { name: 'Busiest cell', colour: 'var(--ink)', mark: 'line' },
  { name: 'Average', colour: 'var(--ink-faint)', mark: 'dashed' },
];
const HEIGHT = 'h-32 pb-2 2xl:h-48';

/** Only some cells have reported yet in a short bucket that is still open, so its busiest would be a false dip. */
function settled<Bucket extends { at: number }>(buckets: Bucket[], openAt: number, bucketMs: number): Bucket[] {
  return bucketMs < MINUTE_MS && buckets.length > 2 ? buckets.filter(({ at }) => at < openAt) : buckets;
}

/** Charts are dear to draw, and the screen around them changes several times a second. */
export const NetworkCharts = memo(function NetworkCharts(): ReactNode {
  const range = useRange();
  const load = useLiveQuery(api.history.load.queryOptions({ range }), { on: 'samples', restMs: restFor(range) });
  return (
    <>
      <Panel title="Load" actions={<Legend entries={SERIES} />}>
        <QueryView query={load} placeholderClass={HEIGHT}>
          {({ buckets, from, to, gapMs, bucketMs }) =>
            buckets.length === 0 ? (
              <EmptyState title="No reports in this range" className={HEIGHT} />
            ) : (
              <LoadChart
                label="Load of the busiest cell and of the average cell over time"
                series={SERIES}
                points={settled(buckets, to - bucketMs, bucketMs).map(({ at, level, dlPct, ulPct, meanPct }) => ({
                  at,
                  level,
                  pcts: [Math.max(dlPct ?? 0, ulPct ?? 0), meanPct],
                }))}
                from={from}
                to={to}
                gapMs={gapMs}
                className={HEIGHT}
              />
            )
          }
        </QueryView>
      </Panel>
      <LossPanel filter={{ range }} chartClass={HEIGHT} />
    </>
  );
});
