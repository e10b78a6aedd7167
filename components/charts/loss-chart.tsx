import { memo, type ReactNode } from 'react';
import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { LOSS_SERIES, lossSeriesOf, type LossSeries } from '@/components/domain/causes';
import { Time } from '@/components/live/time';
import { formatCount } from '@/lib/units';
import type { LossTimeline } from '@/server/services/history/statistics';
import { CHART_MARGIN, ChartTooltip, timeAxis, VALUE_AXIS } from './chart-parts';

type Bucket = { at: number } & Partial<Record<LossSeries['key'], number>>;

export const LossChart = memo(function LossChart({
  timeline,
  className,
}: {
  timeline: LossTimeline;
  className: string;
}): ReactNode {
  const buckets = toBuckets(timeline);
  const shown = seriesIn(timeline);
  return (
    <div className={className}>
      <BarChart
        responsive
        width="100%"
        height="100%"
        data={buckets}
        margin={CHART_MARGIN}
        barCategoryGap="14%"
        aria-label="Drops and refusals over time"
      >
        <CartesianGrid vertical={false} stroke="var(--line)" />
        <XAxis {...timeAxis(timeline)} />
        <YAxis
          {...VALUE_AXIS}
          allowDecimals={false}
          tickCount={3}
          domain={[0, roundedTop]}
          tickFormatter={formatCount}
        />
        <Tooltip
          isAnimationActive={false}
          cursor={{ fill: 'var(--raised)', stroke: 'var(--line-strong)' }}
          content={({ label: at }) => {
            const bucket = buckets.find((each) => each.at === at);
            const rows = shown.map((series) => ({ ...series, value: formatCount(bucket?.[series.key] ?? 0) }));
            return bucket && <ChartTooltip title={<Time at={bucket.at - timeline.bucketMs / 2} />} rows={rows} />;
          }}
        />
        {shown.map(({ key, name, colour }) => (
          <Bar key={key} dataKey={key} name={name} stackId="losses" fill={colour} isAnimationActive={false} />
        ))}
      </BarChart>
    </div>
  );
});

/** Throttles are asked for separately, so most charts have no use for that series. */
export function seriesIn(timeline: LossTimeline | undefined): LossSeries[] {
  return LOSS_SERIES.filter(({ key }) => key !== 'THROTTLED' || timeline?.counts.some(({ cause }) => cause === key));
}

/** Coarse steps, so that the axis seldom has to change. */
function roundedTop(highest: number): number {
  const magnitude = 10 ** Math.floor(Math.log10(Math.max(10, highest)));
  return ([1, 2, 4, 6].find((factor) => factor * magnitude >= highest) ?? 10) * magnitude;
}

/** Each bar stands in the middle of the time that it covers. */
function toBuckets({ from, to, bucketMs, counts }: LossTimeline): Bucket[] {
  const buckets = Array.from({ length: (to - from) / bucketMs }, (_, index): Bucket => ({
    at: from + (index + 0.5) * bucketMs,
  }));
  for (const { at, kind, cause, count } of counts) {
    const bucket = buckets[(at - from) / bucketMs];
    const key = lossSeriesOf(kind, cause)?.key;
    if (bucket && key) bucket[key] = (bucket[key] ?? 0) + count;
  }
  return buckets;
}
