import { useState, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api, type Outputs } from '@/components/live/api';
import { HoldButton, useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Badge, type Tone } from '@/components/ui/badge';
import { Link } from '@/components/ui/link';
import { Panel } from '@/components/ui/panel';
import { Segmented } from '@/components/ui/segmented';
import { EmptyState } from '@/components/ui/states';
import { formatCount } from '@/lib/units';
import { actionStatusSchema, type ActionStatus } from '@/server/services/schemas/diameter';
import { EVERY_SECOND } from './parts';

type Action = Outputs['signalling']['actions'][number];

const STATES: Record<ActionStatus, { label: string; tone: Tone }> = {
  PENDING: { label: 'Pending', tone: 'warning' },
  CONFIRMED: { label: 'Confirmed', tone: 'good' },
  FAILED: { label: 'Failed', tone: 'danger' },
};

export function ActionBadge({ status }: { status: ActionStatus }): ReactNode {
  return <Badge tone={STATES[status].tone}>{STATES[status].label}</Badge>;
}

export function ActionsPanel(): ReactNode {
  const hold = useHold();
  const [shown, show] = useState<ActionStatus | 'all'>('all');
  const query = useLiveQuery(
    api.signalling.actions.queryOptions({ status: shown === 'all' ? undefined : shown, limit: 50 }),
    { ...EVERY_SECOND, held: hold.held },
  );
  const counts = useLiveQuery(api.signalling.actionCounts.queryOptions(), { on: 'signalling', restMs: 3_000 }).data;
  const states = actionStatusSchema.options.map((value) => ({ value, label: STATES[value].label }));
  const summary = counts && states.map(({ value, label }) => `${formatCount(counts[value])} ${label.toLowerCase()}`);
  return (
    <Panel title="Gateway actions" actions={<HoldButton hold={hold} what="gateway actions" />}>
      <div className="flex flex-col items-start gap-1.5 px-4 pb-2.5">
        <Segmented<ActionStatus | 'all'>
          label="Actions to list"
          value={shown}
          options={[{ value: 'all', label: 'All' }, ...states]}
          onChange={show}
        />
        <p className="text-faint min-h-4 text-xs tabular-nums">{summary && `Last hour: ${summary.join(', ')}`}</p>
      </div>
      <div className="flex min-h-72 flex-1 basis-0 flex-col overflow-y-auto rounded-b-lg" {...hold.area}>
        <QueryView query={query}>
          {(actions) =>
            actions.length === 0 ? (
              <EmptyState title={shown === 'all' ? 'None yet' : `None ${STATES[shown].label.toLowerCase()}`}>
                An action asks a gateway to add, slow or remove a bearer.
              </EmptyState>
            ) : (
              <ActionList actions={actions} showUe />
            )
          }
        </QueryView>
      </div>
    </Panel>
  );
}

/** Nothing, for a UE about which no gateway has been asked. */
export function UeActionsPanel({ ueRef }: { ueRef: string }): ReactNode {
  const { data: actions = [] } = useLiveQuery(api.signalling.actions.queryOptions({ ueRef, limit: 8 }), EVERY_SECOND);
  if (actions.length === 0) return null;
  return (
    <Panel title="Gateway actions" hint="The latest, newest first">
      <ActionList actions={actions} />
    </Panel>
  );
}

function ActionList({ actions, showUe }: { actions: readonly Action[]; showUe?: boolean }): ReactNode {
  return (
    <ul>
      {actions.map(({ id, at, ue, ueRef, gateway, summary, status, problem }) => (
        <li key={id} className="border-t px-4 py-1.5">
          <div className="flex items-start justify-between gap-2">
            <span className="min-w-0 font-medium wrap-anywhere">{summary}</span>
            <ActionBadge status={status} />
          </div>
          {problem && <p className="text-danger text-xs wrap-anywhere">{problem}</p>}
          <div className="text-faint flex justify-between gap-2 text-xs">
            {showUe ? (
              <Link href={routes.signalling({ ue: ueRef })} className="link tabular-nums">
                {ue}
              </Link>
            ) : (
              <span className="truncate">{gateway}</span>
            )}
            <Time at={at} />
          </div>
        </li>
      ))}
    </ul>
  );
}
