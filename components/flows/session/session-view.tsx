import type { ReactNode } from 'react';
import { api, statusOf } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { TracePanel } from '../classify/trace-panel';
import { BearersPanel } from './bearers-panel';
import { FlowsPanel } from './flows-panel';
import { SessionHeading } from './session-heading';

export function SessionView({ sessionRef, onLeave }: { sessionRef: string; onLeave: () => void }): ReactNode {
  const query = useLiveQuery(api.flows.session.queryOptions({ sessionRef }), { on: 'flows', restMs: 1_000 });
  if (statusOf(query.error) === 404) {
    return (
      <Card>
        <EmptyState
          title="That session has ended"
          action={<Button onClick={onLeave}>Show another</Button>}
          className="py-20"
        >
          Its filters and flows ended with it.
        </EmptyState>
      </Card>
    );
  }
  return (
    <QueryView query={query} placeholderClass="h-[70dvh] p-0">
      {(plane) => (
        <>
          <SessionHeading plane={plane} />
          <TracePanel plane={plane} />
          {plane.connected && <FlowsPanel plane={plane} />}
          <BearersPanel plane={plane} />
        </>
      )}
    </QueryView>
  );
}
