import type { inferInput } from '@trpc/tanstack-react-query';
import type { ReactNode } from 'react';
import { LOSS_SERIES } from '@/components/domain/causes';
import { restFor } from '@/components/domain/range';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Panel } from '@/components/ui/panel';
import { formatDuration } from '@/lib/time';
import { RANGES } from '@/server/services/schemas/history';
import { Legend } from './chart-parts';
import { LossChart } from './loss-chart';

interface LossPanelProps {
  filter: inferInput<typeof api.history.timeline>;
  chartClass: string;
}

export function LossPanel({ filter, chartClass }: LossPanelProps): ReactNode {
  const query = useLiveQuery(api.history.timeline.queryOptions(filter), {
    on: 'decisions',
    restMs: restFor(filter.range),
  });
  const hint = `per ${formatDuration(RANGES[filter.range].bucketMs)}`;
  return (
    <Panel title="Drops and refusals" hint={hint} actions={<Legend entries={LOSS_SERIES} />}>
      <QueryView query={query} placeholderClass={chartClass}>
        {(timeline) => <LossChart timeline={timeline} className={chartClass} />}
      </QueryView>
    </Panel>
  );
}
