import { Fragment, type ReactNode } from 'react';
import { LevelBadge, levelColour } from '@/components/domain/level';
import { Badge } from '@/components/ui/badge';
import { Meter } from '@/components/ui/figures';
import { Panel, PanelBody } from '@/components/ui/panel';
import type { StoredWhatIf } from '@/server/services/lab/what-if/store';
import { formatHours, formatShare } from './words';

export function LevelsPanel({ run: { inputs, summary } }: { run: StoredWhatIf }): ReactNode {
  const { levelMs, noDataMs, triggeredMs, from, to, cellCount } = summary;
  const levels = inputs.policy.levels.map(({ level }) => ({ level, ms: levelMs[level] ?? 0 }));
  // Normal time would dwarf the rest, so the bars compare the levels alone.
  const longestMs = Math.max(1, ...levels.map(({ ms }) => ms));
  const figures = (ms: number): ReactNode => (
    <dd className="col-start-3 flex justify-end gap-3 tabular-nums">
      <span className={ms > 0 ? 'font-medium' : 'text-faint'}>{formatHours(ms)}</span>
      <span className="text-faint w-12 text-right">{formatShare(ms, (to - from) * cellCount)}</span>
    </dd>
  );
  return (
    <Panel title="Hours at each level" hint={cellCount > 1 && 'All cells added up'}>
      <PanelBody>
        <dl className="grid grid-cols-[auto_1fr_auto] items-center gap-x-3 gap-y-1.5">
          {levels.toReversed().map(({ level, ms }) => (
            <Fragment key={level}>
              <dt className="flex">
                <LevelBadge level={level} />
              </dt>
              <dd aria-hidden>
                <Meter pct={(100 * ms) / longestMs} colour={levelColour(level)} />
              </dd>
              {figures(ms)}
            </Fragment>
          ))}
          <dt className="flex">
            <LevelBadge level={0} />
          </dt>
          {figures(levelMs[0] ?? 0)}
          <dt className="flex">
            <Badge tone="outline">No data</Badge>
          </dt>
          {figures(noDataMs)}
        </dl>
        {triggeredMs > 0 && (
          <p className="text-faint mt-2 text-xs">
            For {formatHours(triggeredMs)}, a metric held a level that the load had not reached.
          </p>
        )}
      </PanelBody>
    </Panel>
  );
}
