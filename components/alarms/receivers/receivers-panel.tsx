'use client';

import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { api } from '@/components/live/api';
import { useIsSimulated } from '@/components/live/connection';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { Panel } from '@/components/ui/panel';
import { EmptyState, Notice } from '@/components/ui/states';
import { ReceiverDialog } from './receiver-dialog';
import { ReceiverItem } from './receiver-item';

export function ReceiversPanel(): ReactNode {
  const administrator = useHasRole('administrator');
  const simulated = useIsSimulated();
  const [adding, setAdding] = useState(false);
  const query = useLiveQuery(api.alarms.receivers.list.queryOptions(undefined, { enabled: administrator }), {
    on: 'alarms',
    restMs: 1_000,
  });
  if (!administrator) return <Notice>Only an administrator can see where alarms are sent.</Notice>;
  return (
    <Panel
      title="Alarm receivers"
      hint={simulated && 'Alarms from this network are sent marked as simulated.'}
      actions={
        <Button variant="primary" size="sm" onClick={() => setAdding(true)}>
          <Plus /> Add a receiver
        </Button>
      }
    >
      <QueryView query={query}>
        {(receivers) =>
          receivers.length === 0 ? (
            <EmptyState title="Alarms are sent nowhere">
              Add Prometheus Alertmanager or a webhook, to hear of alarms when nobody is watching the console.
            </EmptyState>
          ) : (
            <ul>
              {receivers.map((receiver) => (
                <ReceiverItem key={receiver.name} receiver={receiver} />
              ))}
            </ul>
          )
        }
      </QueryView>
      {adding && <ReceiverDialog onClose={() => setAdding(false)} />}
    </Panel>
  );
}
