import type { ReactNode } from 'react';
import { LevelBadge } from '@/components/domain/level';
import { DIRECTION_NAMES } from '@/components/domain/qos';
import { api } from '@/components/live/api';
import { HoldButton, useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { formatPct } from '@/lib/units';

export function LevelChanges({ cell, className }: { cell: string; className: string }): ReactNode {
  const hold = useHold();
  const query = useLiveQuery(api.history.levelChanges.queryOptions({ cell }), {
    on: 'samples',
    restMs: 2_000,
    held: hold.held,
  });
  return (
    <Panel title="Level changes" actions={<HoldButton hold={hold} what="level changes" />} className={className}>
      <div
        role="group"
        aria-label="Level changes, newest first"
        tabIndex={0}
        className="flex min-h-56 flex-1 basis-0 flex-col overflow-y-auto -outline-offset-2"
        {...hold.area}
      >
        <QueryView query={query}>
          {(changes) =>
            changes.length === 0 ? (
              <EmptyState title="No congestion on record" />
            ) : (
              <ol>
                {changes.map(({ id, at, previousLevel, level, loadPct, direction, unrelieved, note }) => (
                  <li key={id} className="border-t px-4 py-1.5 text-xs">
                    <div className="flex items-center gap-2">
                      <LevelBadge level={level} />
                      <span className="text-muted mr-auto tabular-nums">
                        {note ??
                          `${level > previousLevel ? 'Rose' : level < previousLevel ? 'Fell' : 'Held'} at ${formatPct(loadPct)} ${DIRECTION_NAMES[direction]}`}
                      </span>
                      <span className="text-faint">
                        <Time at={at} />
                      </span>
                    </div>
                    {unrelieved && <p className="text-faint mt-0.5">{unrelieved}</p>}
                  </li>
                ))}
              </ol>
            )
          }
        </QueryView>
      </div>
    </Panel>
  );
}
