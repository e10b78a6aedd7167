import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { Link } from '@/components/ui/link';
import { ALARM_TITLES } from '@/server/services/schemas/alarms';
import { AcknowledgeButton } from './alarm-actions';
import { AlarmDuration, AlarmSeverity, AlarmStatus, needsAttention } from './alarm-parts';

/** A cell's open alarms, a line each. Nothing if it has none. */
export function CellAlarms({ cell }: { cell: string }): ReactNode {
  const operator = useHasRole('operator');
  const { data } = useLiveQuery(api.alarms.list.queryOptions({ state: 'open', cell }), { on: 'alarms' });
  const alarms = data?.items.filter((alarm) => alarm.cell === cell) ?? [];
  if (alarms.length === 0) return null;
  return (
    <ul aria-label="Open alarms" className="bg-surface divide-y rounded-lg border">
      {alarms.map((alarm) => (
        <li key={alarm.id} className="flex min-h-10 flex-wrap items-center gap-x-3 gap-y-1 py-1.5 pr-2 pl-4">
          <AlarmSeverity alarm={alarm} />
          <Link href={routes.alarm(alarm.id)} className="link font-medium">
            {ALARM_TITLES[alarm.kind]}
          </Link>
          <span className="text-muted min-w-0 flex-1 basis-48 truncate" title={alarm.summary}>
            {alarm.summary}
          </span>
          <span className="text-faint text-xs tabular-nums">
            <AlarmDuration alarm={alarm} />
          </span>
          {operator && needsAttention(alarm) ? (
            <AcknowledgeButton alarm={alarm} />
          ) : (
            <span className="pr-2 text-xs">
              <AlarmStatus alarm={alarm} />
            </span>
          )}
        </li>
      ))}
    </ul>
  );
}
