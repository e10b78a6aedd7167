'use client';

import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useAction } from '@/components/live/use-action';
import { Page } from '@/components/ui/page';
import { Card } from '@/components/ui/panel';
import type { StoredRun } from '@/server/services/lab/store';
import { isStoryId } from '@/server/services/schemas/lab';
import { LAB_CRUMB, Unfinished, whileUnderWay } from './unfinished';

/** Waits for a run to be played, then shows it. */
export function RunGate({ id, children }: { id: string; children: (run: StoredRun) => ReactNode }): ReactNode {
  const query = useQuery({ ...api.lab.get.queryOptions({ id }), refetchInterval: whileUnderWay });
  const cancel = useAction(api.lab.cancel.mutationOptions());
  if (query.data?.state === 'done') return children(query.data.run);
  const onCancel = isStoryId(id) ? undefined : () => cancel.mutate({ id });
  return (
    <Page title="Run" parent={LAB_CRUMB}>
      <Card>
        <QueryView query={query} placeholderClass="h-72">
          {(job) =>
            job.state !== 'done' && (
              <Unfinished job={job} doing="Playing both sides through the engine" onCancel={onCancel} />
            )
          }
        </QueryView>
      </Card>
    </Page>
  );
}
