import type { ReactNode } from 'react';
import { Card } from '@/components/ui/panel';
import { formatMetric, METRICS, metricSchema } from '@/server/engine/schemas/metrics';
import type { CellDetail } from './cell-status';

/** Whatever the last report gave besides the load. */
export function CellMetrics({ cell: { load } }: { cell: CellDetail }): ReactNode {
  const reported = metricSchema.options.flatMap((metric) => {
    const value = load?.metrics?.[metric];
    return value === undefined ? [] : [{ metric, value }];
  });
  if (reported.length === 0) return null;
  return (
    <Card className="px-4 py-2.5">
      <dl className="flex flex-wrap gap-x-8 gap-y-1">
        {reported.map(({ metric, value }) => (
          <div key={metric} className="flex items-baseline gap-2">
            <dt className="text-muted text-xs">{METRICS[metric].name}</dt>
            <dd className="font-semibold tabular-nums">{formatMetric(metric, value)}</dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}
