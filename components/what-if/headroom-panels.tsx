import type { ReactNode } from 'react';
import { CartesianGrid, Line, LineChart, ReferenceLine, Tooltip, XAxis, YAxis } from 'recharts';
import { CHART_MARGIN, ChartTooltip, Legend, VALUE_AXIS } from '@/components/charts/chart-parts';
import { Badge } from '@/components/ui/badge';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { formatCount, plural } from '@/lib/units';
import type { StoredWhatIf } from '@/server/services/lab/what-if/store';
import { PLAIN_AXIS } from './axis';
import { formatGrowth } from './words';

const SERIES = [
  { key: 'sustained', name: 'By sustained load', colour: 'var(--series-1)', mark: 'line' },
  { key: 'peak', name: 'By peak', colour: 'var(--series-3)', mark: 'dashed' },
] as const;

function Margin({ runsOutAt, growth }: { runsOutAt: number; growth: number }): ReactNode {
  if (runsOutAt <= Math.min(1, growth)) return <Badge tone="danger">Out without growth</Badge>;
  if (runsOutAt <= growth) return <Badge tone="warning">Out at this growth</Badge>;
  return <span className="text-faint text-xs">Holds at this growth</span>;
}

export function HeadroomPanel({ run: { inputs, summary } }: { run: StoredWhatIf }): ReactNode {
  const [first] = inputs.policy.levels;
  const hint = first && `The growth at which load reaches level ${first.level}’s ${first.enterPct}%`;
  return (
    <Panel title="First to run out of headroom" hint={hint}>
      {summary.firstToRunOut.length === 0 ? (
        <EmptyState title="No cell can be ranked">
          {first ? 'None has a load in more than one sample.' : 'This policy has no levels to reach.'}
        </EmptyState>
      ) : (
        <Table label="First to run out of headroom">
          <thead>
            <tr>
              <Th>Cell</Th>
              <Th numeric>By sustained load</Th>
              <Th numeric>By peak</Th>
              <Th numeric className="max-sm:hidden">
                At {formatGrowth(inputs.growth)}
              </Th>
            </tr>
          </thead>
          <tbody>
            {summary.firstToRunOut.map(({ cell, runsOutAt, peakRunsOutAt }) => (
              <Row key={cell} className="*:h-7.5">
                <Td className="max-w-48 truncate font-medium" title={cell}>
                  {cell}
                </Td>
                <Td numeric className="font-semibold">
                  {formatGrowth(runsOutAt)}
                </Td>
                <Td numeric className="text-muted">
                  {formatGrowth(peakRunsOutAt)}
                </Td>
                <Td numeric className="max-sm:hidden">
                  {runsOutAt !== null && <Margin runsOutAt={runsOutAt} growth={inputs.growth} />}
                </Td>
              </Row>
            ))}
          </tbody>
        </Table>
      )}
    </Panel>
  );
}

export function GrowthPanel({ run: { inputs, summary } }: { run: StoredWhatIf }): ReactNode {
  const { growthCurve, cellCount } = summary;
  const label = { value: 'This replay', position: 'top', fill: 'var(--ink-muted)', fontSize: '0.6875rem' } as const;
  return (
    <Panel title="Cells out of headroom as load grows" actions={<Legend entries={SERIES} />}>
      <div className="relative mb-2 min-h-48 flex-1 *:absolute! *:inset-0">
        <LineChart
          responsive
          width="100%"
          height="100%"
          data={growthCurve}
          margin={{ ...CHART_MARGIN, top: 18, right: 24 }}
          aria-label="Cells out of headroom at each growth"
        >
          <CartesianGrid vertical={false} stroke="var(--line)" />
          <XAxis
            {...PLAIN_AXIS}
            dataKey="growth"
            type="number"
            domain={['dataMin', 'dataMax']}
            tickFormatter={(growth: number) => `×${Number(growth.toFixed(2))}`}
          />
          <YAxis {...VALUE_AXIS} allowDecimals={false} domain={[0, cellCount]} tickFormatter={formatCount} />
          <ReferenceLine x={inputs.growth} stroke="var(--ink-faint)" label={label} />
          <Tooltip
            isAnimationActive={false}
            cursor={{ stroke: 'var(--line-strong)' }}
            content={({ label: growth }) => {
              const point = growthCurve.find((each) => each.growth === growth);
              const rows = SERIES.map((series) => ({ ...series, value: plural(point?.[series.key] ?? 0, 'cell') }));
              return point && <ChartTooltip title={`At ${formatGrowth(point.growth)}`} rows={rows} />;
            }}
          />
          {SERIES.toReversed().map(({ key, colour, mark }) => (
            <Line
              key={key}
              dataKey={key}
              type="stepAfter"
              stroke={colour}
              strokeWidth={mark === 'line' ? 2 : 1.5}
              strokeDasharray={mark === 'dashed' ? '4 2' : undefined}
              dot={false}
              isAnimationActive={false}
            />
          ))}
        </LineChart>
      </div>
    </Panel>
  );
}
