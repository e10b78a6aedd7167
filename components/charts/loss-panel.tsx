import type { inferInput } from '@trpc/tanstack-react-query';
import type { ReactNode } from 'react';
import { restFor } from '@/components/domain/range';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Panel } from '@/components/ui/panel';
import { formatDuration } from '@/lib/time';
import { RANGES } from '@/server/services/schemas/history';
import { Legend } from './chart-parts';
import { LossChart, seriesIn } from './loss-chart';

interface LossPanelProps {
  title?: string;
  filter: inferInput<typeof api.history.timeline>;
  chartClass: string;
}

export function LossPanel({ title = 'Drops and refusals', filter, chartClass }: LossPanelProps): ReactNode {
  const query = useLiveQuery(api.history.timeline.queryOptions(filter), {
    on: 'decisions',
    restMs: restFor(filter.range),
  });
  const hint = `per ${formatDuration(RANGES[filter.range].bucketMs)}`;
  return (
    <Panel title={title} hint={hint} actions={<Legend entries={seriesIn(query.data)} />}>
      <QueryView query={query} placeholderClass={chartClass}>
        {(timeline) => <LossChart timeline={timeline} className={chartClass} />}
      </QueryView>
    </Panel>
  );
}
