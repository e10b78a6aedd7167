import { Archive, Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { Age, Time } from '@/components/live/time';
import { formatDuration } from '@/lib/time';
import type { AlarmItem } from '@/server/services/alarms/listing';
import { ALARM_TITLES } from '@/server/services/schemas/alarms';
import { SeverityBadge } from './severity';

interface AlarmProps {
  alarm: AlarmItem;
}

export function nameOf({ kind, cell }: AlarmItem): string {
  return cell === null ? ALARM_TITLES[kind] : `${ALARM_TITLES[kind]} in ${cell}`;
}

export function needsAttention({ clearedAt, acknowledged, shelved }: AlarmItem): boolean {
  return clearedAt === null && !acknowledged && !shelved;
}

/** A cleared alarm is remembered by its worst. */
export function AlarmSeverity({ alarm }: AlarmProps): ReactNode {
  const severity = alarm.clearedAt === null ? alarm.severity : alarm.peakSeverity;
  return <SeverityBadge severity={severity} quiet={!needsAttention(alarm)} />;
}

export function AlarmDuration({ alarm: { raisedAt, clearedAt } }: AlarmProps): ReactNode {
  return clearedAt === null ? <Age since={raisedAt} /> : formatDuration(clearedAt - raisedAt);
}

export function AlarmStatus({ alarm }: AlarmProps): ReactNode {
  const { clearedAt, shelved, acknowledged } = alarm;
  if (needsAttention(alarm)) return <span className="text-muted">Unacknowledged</span>;
  return (
    <span className="text-muted flex min-w-0 items-center gap-1.5 [&_svg]:size-3.5 [&_svg]:shrink-0">
      {clearedAt !== null ? (
        <>
          Cleared <Time at={clearedAt} />
        </>
      ) : shelved ? (
        <>
          <Archive role="img" aria-label="Shelved" /> Until <Time at={shelved.until} />
        </>
      ) : (
        <>
          <Check role="img" aria-label="Acknowledged by" />
          <span className="truncate" title={`Acknowledged by ${acknowledged?.by ?? ''}`}>
            {acknowledged?.by}
          </span>
        </>
      )}
    </span>
  );
}
