'use client';

import { useQueryState } from 'nuqs';
import { useEffect, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { SessionView } from '../session/session-view';
import { FlowFigures } from './figures';
import { SessionList } from './session-list';

export function ClassifyScreen(): ReactNode {
  const [chosen, choose] = useQueryState('session');
  const leave = (): void => void choose(null);
  return (
    <>
      <FlowFigures />
      <div className="grid items-start gap-3 lg:grid-cols-[14.5rem_minmax(0,1fr)] 2xl:grid-cols-[19rem_minmax(0,1fr)]">
        <SessionList chosen={chosen} onChoose={(sessionRef) => void choose(sessionRef, { history: 'push' })} />
        <div className="flex min-w-0 flex-col gap-3">
          {chosen ? <SessionView key={chosen} sessionRef={chosen} onLeave={leave} /> : <Opening onFound={choose} />}
        </div>
      </div>
    </>
  );
}

/** Chooses the session with the most to show, as soon as there is one. */
function Opening({ onFound }: { onFound: (sessionRef: string) => Promise<unknown> }): ReactNode {
  const query = useLiveQuery({ ...api.flows.featured.queryOptions(), gcTime: 0 }, { on: 'flows' });
  const { data: featured } = query;
  useEffect(() => {
    if (featured) void onFound(featured);
  }, [featured, onFound]);
  const actions = (
    <>
      <ButtonLink href={routes.flows({ show: 'all' })}>List every session</ButtonLink>
      <ButtonLink href={routes.captures}>Try a capture</ButtonLink>
    </>
  );
  return (
    <Card>
      <QueryView query={query} placeholderClass="h-[60dvh]">
        {(found) =>
          !found && (
            <EmptyState title="No session has filters or flow policy yet" action={actions} className="py-20">
              Choose any live session and give it filters. For 5G flow policy, open a data session with the “connect”
              command of the REST API. Filters from Rx appear by themselves.
            </EmptyState>
          )
        }
      </QueryView>
    </Card>
  );
}
