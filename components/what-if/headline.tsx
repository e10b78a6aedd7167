import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { Stat } from '@/components/ui/figures';
import { formatCount, formatPct, plural } from '@/lib/units';
import type { StoredWhatIf } from '@/server/services/lab/what-if/store';
import { formatGrowth, formatHourOfDay, formatHours, formatMoment, formatShare, formatSpan } from './words';

export function Headline({ run: { inputs, summary } }: { run: StoredWhatIf }): ReactNode {
  const { cellCount, congestedCells, congestedMs, samples, unmeasuredSamples, peak, busyHour, firstToRunOut } = summary;
  const { timeZone, fileName } = inputs;
  const [first] = firstToRunOut;
  const hoursSeen = summary.hourlyPct.filter((pct) => pct !== null).length;
  const cover = hoursSeen < summary.hourlyPct.length ? `. Data covers ${plural(hoursSeen, 'hour')} of the day` : '';
  return (
    <>
      <p className="text-muted -mt-1 flex flex-wrap items-center gap-x-2 gap-y-1 wrap-anywhere">
        {[fileName, `${formatSpan(summary, timeZone)} (${timeZone})`, plural(samples, 'sample')]
          .filter(Boolean)
          .join(' · ')}
        <Badge tone="outline">
          {unmeasuredSamples === 0
            ? 'Measured load'
            : `${formatShare(unmeasuredSamples, samples)} of this load was modelled, not measured`}
        </Badge>
      </p>
      <div className="grid grid-cols-2 gap-3 lg:grid-cols-4">
        <Stat
          label="Cells that congest"
          value={
            <>
              {formatCount(congestedCells)}{' '}
              <span className="text-faint text-base font-normal">of {formatCount(cellCount)}</span>
            </>
          }
          note={congestedMs > 0 ? `For ${formatHours(congestedMs)} between them` : 'No time at any level'}
        />
        <Stat
          label="First cell runs out at"
          value={first && formatGrowth(first.runsOutAt)}
          note={<span className="wrap-anywhere">{first?.cell}</span>}
        />
        <Stat
          label="Peak load"
          value={formatPct(peak.pct)}
          note={<span className="wrap-anywhere">{`${peak.cell}, ${formatMoment(peak.at, timeZone)}`}</span>}
        />
        <Stat
          label="Busy hour"
          value={busyHour === null ? undefined : formatHourOfDay(busyHour)}
          note={busyHour !== null && `Mean load ${formatPct(summary.hourlyPct[busyHour] ?? 0)}, ${timeZone}${cover}`}
          className="max-sm:*:nth-2:text-xl"
        />
      </div>
    </>
  );
}
