import type { ReactNode } from 'react';
import { Stat } from '@/components/ui/figures';
import { formatDuration, SECOND_MS } from '@/lib/time';
import { formatCount, formatPct, listInWords, plural } from '@/lib/units';
import { COMPONENT_WORDS } from '@/server/filters/schemas/words';
import type { StoredCapture } from '@/server/services/captures/store';
import { caughtPct, type Change } from '@/server/services/schemas/capture-report';
import type { CaptureSettings } from '@/server/services/schemas/captures';

export function describeSettings({ learning, countRepeats }: CaptureSettings): string {
  const { slots, components, idleSeconds, protocolOnly } = learning;
  return [
    plural(slots, 'slot'),
    `learnt from ${listInWords(components.map((name) => COMPONENT_WORDS[name]))}`,
    `forgotten after ${formatCount(idleSeconds)} s idle`,
    ...(protocolOnly ? ['may merge by protocol alone'] : []),
    ...(countRepeats ? ['repeats counted'] : []),
  ].join(' · ');
}

export function CaptureStats({ capture: { facts, totals, ues } }: { capture: StoredCapture }): ReactNode {
  const { frames, durationMs, repeats } = facts;
  const pct = caughtPct(totals);
  const count = (kind: Change['kind']): number => ues.reduce((sum, { changes }) => sum + changes[kind], 0);
  const length = durationMs < SECOND_MS ? `${Math.round(durationMs)} ms` : formatDuration(durationMs);
  return (
    <div className="grid grid-cols-2 gap-3 lg:grid-cols-4">
      <Stat
        label="Downlink caught"
        value={pct === undefined ? undefined : formatPct(pct)}
        note={
          pct === undefined
            ? 'The capture has no downlink'
            : `${formatCount(totals.downlinkMatched)} of ${plural(totals.downlinkPackets, 'packet')}, as they came`
        }
      />
      <Stat
        label="Merges"
        value={formatCount(count('merged'))}
        note={count('full') > 0 ? `${plural(count('full'), 'filter')} found no room` : 'There was room for all'}
      />
      <Stat
        label="Uplink packets"
        value={formatCount(totals.uplinkPackets)}
        note={`From ${plural(totals.ues, 'UE')}`}
      />
      <Stat
        label="Frames"
        value={formatCount(frames)}
        note={repeats > 0 ? `Over ${length}; ${plural(repeats, 'repeat')} left out` : `Over ${length}`}
      />
    </div>
  );
}
