import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api, type Outputs } from '@/components/live/api';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { Link } from '@/components/ui/link';
import { ALARM_TITLES } from '@/server/services/schemas/alarms';
import { AcknowledgeButton } from './alarm-actions';
import { AlarmDuration, AlarmSeverity, AlarmStatus, needsAttention } from './alarm-parts';

type Alarms = Outputs['alarms']['list']['items'];

export function useCellAlarms(cell: string): Alarms {
  const { data } = useLiveQuery(api.alarms.list.queryOptions({ state: 'open', cell }), { on: 'alarms' });
  return data?.items.filter((alarm) => alarm.cell === cell) ?? [];
}

/** A line each. Nothing if there are none. */
export function CellAlarms({ alarms }: { alarms: Alarms }): ReactNode {
  const operator = useHasRole('operator');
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
