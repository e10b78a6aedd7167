import type { ReactNode } from 'react';
import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { CHART_MARGIN, ChartTooltip, VALUE_AXIS } from '@/components/charts/chart-parts';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { formatPct } from '@/lib/units';
import type { StoredWhatIf } from '@/server/services/lab/what-if/store';
import { PLAIN_AXIS } from './axis';
import { formatClockHour, formatHourOfDay } from './words';

export function BusyHourPanel({ run: { inputs, summary } }: { run: StoredWhatIf }): ReactNode {
  const { hourlyPct, busyHour } = summary;
  const hours = hourlyPct.map((pct, hour) => ({ hour, pct, fill: `var(--series-${hour === busyHour ? 1 : 4})` }));
  return (
    <Panel title="Mean load by hour of the day" hint={inputs.timeZone} className="flex-1">
      {busyHour === null ? (
        <EmptyState title="There is no busy hour">These samples are more than an hour apart.</EmptyState>
      ) : (
        <div className="relative mb-2 min-h-32 flex-1 *:absolute! *:inset-0">
          <BarChart
            responsive
            width="100%"
            height="100%"
            data={hours}
            margin={CHART_MARGIN}
            aria-label="Mean load in each hour"
          >
            <CartesianGrid vertical={false} stroke="var(--line)" />
            <XAxis {...PLAIN_AXIS} dataKey="hour" interval={3} tickFormatter={formatClockHour} />
            <YAxis {...VALUE_AXIS} tickCount={3} tickFormatter={formatPct} />
            <Tooltip
              isAnimationActive={false}
              cursor={{ fill: 'var(--raised)' }}
              content={({ label }) => {
                const { hour = 0, pct = null, fill = '' } = hours[Number(label)] ?? {};
                const row = { name: 'Mean load', colour: fill, value: pct === null ? 'No data' : formatPct(pct) };
                return <ChartTooltip title={formatHourOfDay(hour)} rows={[row]} />;
              }}
            />
            <Bar dataKey="pct" radius={[2, 2, 0, 0]} isAnimationActive={false} />
          </BarChart>
        </div>
      )}
    </Panel>
  );
}
