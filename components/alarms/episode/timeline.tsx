import { Archive, ArchiveRestore, Check, CircleCheck, Dot, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { HoldButton, useHeldValue, useHold } from '@/components/live/hold';
import { Time } from '@/components/live/time';
import { Panel } from '@/components/ui/panel';
import { plural } from '@/lib/units';
import type { AlarmDetail, TimelineEntry } from '@/server/services/alarms/detail';
import { SEVERITY_NAMES, severityFill } from '../severity';

const ICONS: Partial<Record<TimelineEntry['type'], LucideIcon>> = {
  acknowledged: Check,
  shelved: Archive,
  unshelved: ArchiveRestore,
  cleared: CircleCheck,
  note: Dot,
};

export function Timeline({ timeline, earlierEntries }: AlarmDetail): ReactNode {
  const hold = useHold();
  const entries = useHeldValue(timeline, hold.held);
  return (
    <Panel title="Timeline" hint="Newest first" actions={<HoldButton hold={hold} what="the timeline" />}>
      <ol
        aria-label="Timeline"
        tabIndex={0}
        className="min-h-64 flex-1 basis-0 overflow-y-auto border-t py-2 -outline-offset-2"
        {...hold.area}
      >
        {entries.map((entry) => (
          <li key={entry.id} className="flex gap-2.5 px-4 py-1.5 text-xs">
            <span className="text-faint shrink-0">
              <Time at={entry.at} />
            </span>
            <Mark entry={entry} />
            <p className={entry.type === 'note' ? 'text-muted wrap-anywhere' : 'wrap-anywhere'}>{entry.text}</p>
          </li>
        ))}
        {earlierEntries > 0 && (
          <li className="text-faint px-4 py-1.5 text-xs">
            The JSON export has {plural(earlierEntries, 'earlier entry', 'earlier entries')}.
          </li>
        )}
      </ol>
    </Panel>
  );
}

function Mark({ entry: { type, severity } }: { entry: TimelineEntry }): ReactNode {
  const Icon = ICONS[type];
  const name = SEVERITY_NAMES[severity];
  return (
    <span className="grid size-4 shrink-0 place-items-center">
      {Icon ? (
        <Icon aria-hidden className={type === 'cleared' ? 'text-good size-3.5' : 'text-muted size-3.5'} />
      ) : (
        <span
          role="img"
          aria-label={name}
          title={name}
          className="size-2.5 rounded-full"
          style={severityFill(severity)}
        />
      )}
    </span>
  );
}
