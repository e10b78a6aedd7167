import type { ReactNode } from 'react';
import { Stat } from '@/components/ui/figures';
import { Panel } from '@/components/ui/panel';
import { formatDuration, SECOND_MS } from '@/lib/time';
import { formatCount, formatPct, plural } from '@/lib/units';
import type { Reading } from '@/server/services/schemas/imports';

const minutes = new Intl.DateTimeFormat('en-GB', {
  ...{ day: 'numeric', month: 'short', year: 'numeric', hour: '2-digit', minute: '2-digit' },
  timeZoneName: 'short',
});
const days = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium' });

/** In the browser's zone, as the charts are. */
export function formatPeriod({ from, to }: Pick<Reading, 'from' | 'to'>, precision: 'days' | 'minutes'): string {
  return from === null || to === null ? '' : { days, minutes }[precision].formatRange(from, to);
}

export function ReadingStats({
  reading,
  newCells,
}: {
  reading: Omit<Reading, 'savedFrom'>;
  newCells: number;
}): ReactNode {
  const { cells, samples, skipped, from, to, periodSeconds, maxDlPct, maxUlPct } = reading;
  const stepMs = (periodSeconds ?? 0) * SECOND_MS;
  const peak = maxDlPct ?? maxUlPct;
  const otherPeak = maxUlPct === null ? 'no uplink' : `uplink ${formatPct(maxUlPct)}`;
  return (
    <div className="grid grid-cols-2 gap-3 sm:grid-cols-4">
      <Stat
        label="Cells"
        value={formatCount(cells)}
        note={newCells > 0 ? `${formatCount(newCells)} new` : 'none new'}
      />
      <Stat label="Samples" value={formatCount(samples)} note={`${plural(skipped, 'row')} skipped`} />
      <Stat
        label="Period"
        value={from === null || to === null ? undefined : formatDuration(to - from + stepMs)}
        note={stepMs > 0 && `every ${formatDuration(stepMs)}`}
      />
      <Stat
        label={maxDlPct === null ? 'Uplink peak' : 'Downlink peak'}
        value={peak === null ? undefined : formatPct(peak)}
        note={maxDlPct === null ? 'no downlink' : otherPeak}
      />
    </div>
  );
}

export function Assumptions({ notes }: Pick<Reading, 'notes'>): ReactNode {
  if (notes.length === 0) return null;
  return (
    <Panel title="What was assumed">
      <ul className="text-muted marker:text-faint flex list-disc flex-col gap-1 pr-4 pb-3 pl-8 wrap-anywhere">
        {notes.map((note) => (
          <li key={note}>{note}</li>
        ))}
      </ul>
    </Panel>
  );
}

export function SkippedPanel({ skippedRows }: Pick<Reading, 'skippedRows'>): ReactNode {
  if (skippedRows.length === 0) return null;
  return (
    <Panel title="Skipped rows" hint="They become gaps, never zeros">
      {skippedRows.map(({ reason, label, count, examples }) => (
        <details key={reason} className="border-t">
          <summary className="hover:bg-raised/60 px-4 py-2 -outline-offset-2">
            {label} <span className="text-muted float-right tabular-nums">{plural(count, 'row')}</span>
          </summary>
          <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-4 gap-y-1 px-4 pb-3 text-xs">
            {examples.map(({ row, text }, index) => (
              <div key={index} className="contents">
                <dt className="text-faint tabular-nums">Row {formatCount(row)}</dt>
                <dd className="text-muted font-mono wrap-anywhere">{text}</dd>
              </div>
            ))}
          </dl>
        </details>
      ))}
    </Panel>
  );
}
