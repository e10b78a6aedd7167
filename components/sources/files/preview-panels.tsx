import type { ReactNode } from 'react';
import { Legend, type LegendEntry } from '@/components/charts/chart-parts';
import { LoadChart } from '@/components/charts/load-chart';
import { useConnection } from '@/components/live/connection';
import { Badge } from '@/components/ui/badge';
import { Panel } from '@/components/ui/panel';
import { Notice } from '@/components/ui/states';
import { formatDuration, MINUTE_MS, SECOND_MS } from '@/lib/time';
import { formatCount } from '@/lib/units';
import type { Preview } from '@/server/services/measurements/imports-preview';
import type { SeriesPoint } from '@/server/services/schemas/mapping';
import { Assumptions, formatPeriod, ReadingStats, SkippedPanel } from './reading-parts';

type Line = LegendEntry & { readonly key: Exclude<keyof SeriesPoint, 'at'> };

const ONE_CELL: Line[] = [
  { key: 'maxDlPct', name: 'Downlink', colour: 'var(--ink)', mark: 'line' },
  { key: 'maxUlPct', name: 'Uplink', colour: 'var(--series-2)', mark: 'line' },
];
const MANY_CELLS: Line[] = [
  { key: 'maxDlPct', name: 'Downlink, busiest cell', colour: 'var(--ink)', mark: 'line' },
  { key: 'dlPct', name: 'Downlink, average', colour: 'var(--ink-faint)', mark: 'dashed' },
  { key: 'maxUlPct', name: 'Uplink, busiest cell', colour: 'var(--series-2)', mark: 'line' },
];

export function PreviewPanels({ preview }: { preview: Preview }): ReactNode {
  const { survey, cells, cellCount, newCellCount } = preview;
  const now = useConnection((connection) => connection.now);
  if (survey.samples === 0) return null;
  const aheadMs = (survey.to ?? 0) - now;
  return (
    <>
      {aheadMs > MINUTE_MS && (
        <Notice tone="warning">
          The last sample lies {formatDuration(aheadMs)} in the future. Check the time zone and the date order.
        </Notice>
      )}
      <ReadingStats reading={{ ...survey, cells: cellCount }} newCells={newCellCount} />
      <PreviewChart preview={preview} />
      <Assumptions notes={survey.notes} />
      <Panel title="Cells" hint={newCellCount > 0 && 'New ones start by observing, so nothing is dropped in them'}>
        <ul className="flex flex-wrap items-center gap-1.5 px-4 pb-4">
          {cells.map(({ cell, isNew }) => (
            <li key={cell} className="flex min-h-7 items-center gap-1.5 rounded-md border px-2 text-xs wrap-anywhere">
              {cell} {isNew && newCellCount < cellCount && <Badge tone="accent">New</Badge>}
            </li>
          ))}
          {cellCount > cells.length && (
            <li className="text-faint px-1 text-xs">and {formatCount(cellCount - cells.length)} more</li>
          )}
        </ul>
      </Panel>
      <SkippedPanel skippedRows={survey.skippedRows} />
    </>
  );
}

function PreviewChart({ preview: { survey, cellCount } }: { preview: Preview }): ReactNode {
  const { series, from, to, periodSeconds, questions } = survey;
  if (from === null || to === null) return null;
  const lines = (cellCount > 1 ? MANY_CELLS : ONE_CELL).filter(({ key }) =>
    series.some((point) => point[key] !== null),
  );
  const steps = series.slice(1).map(({ at }, index) => at - (series[index]?.at ?? at));
  const usualStep = steps.sort((a, b) => a - b)[steps.length >> 1] ?? 0;
  return (
    <Panel
      title={questions.length > 0 ? 'Load, provisionally' : 'Load'}
      hint={formatPeriod(survey, 'minutes')}
      actions={<Legend entries={lines} />}
    >
      <LoadChart
        label="Load in the file over time"
        series={lines}
        points={series.map((point) => ({ at: point.at, level: null, pcts: lines.map(({ key }) => point[key]) }))}
        from={Math.min(from, series[0]?.at ?? from)}
        to={Math.max(to, from + MINUTE_MS)}
        gapMs={2.5 * Math.max(usualStep, (periodSeconds ?? 0) * SECOND_MS)}
        className="h-52 pb-2 2xl:h-72"
      />
    </Panel>
  );
}
