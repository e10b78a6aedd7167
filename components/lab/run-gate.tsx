'use client';

import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useAction } from '@/components/live/use-action';
import { useHasRole } from '@/components/live/use-role';
import { Button, ButtonLink } from '@/components/ui/button';
import { Page } from '@/components/ui/page';
import { Card } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { plural } from '@/lib/units';
import type { JobState } from '@/server/services/lab-port';
import type { StoredRun } from '@/server/services/lab/store';
import { isStoryId } from '@/server/services/schemas/lab';

const POLL_MS = 300;
export const LAB_CRUMB = { href: routes.lab(), label: 'Lab' };

/** Waits for a run to be played, then shows it. */
export function RunGate({ id, children }: { id: string; children: (run: StoredRun) => ReactNode }): ReactNode {
  const query = useQuery({
    ...api.lab.get.queryOptions({ id }),
    refetchInterval: ({ state: { data, error } }) =>
      !error && (data?.state === 'waiting' || data?.state === 'running') && POLL_MS,
  });
  if (query.data?.state === 'done') return children(query.data.run);
  return (
    <Page title="Run" parent={LAB_CRUMB}>
      <Card>
        <QueryView query={query} placeholderClass="h-72">
          {(job) => job.state !== 'done' && <Unfinished id={id} job={job} />}
        </QueryView>
      </Card>
    </Page>
  );
}

function Unfinished({ id, job }: { id: string; job: JobState }): ReactNode {
  const cancel = useAction(api.lab.cancel.mutationOptions());
  const mayCancel = useHasRole('operator') && !isStoryId(id);
  if (job.state === 'cancelled' || job.state === 'failed') {
    const back = <ButtonLink href={routes.lab()}>Back to the Lab</ButtonLink>;
    return (
      <EmptyState
        title={job.state === 'failed' ? 'This run failed' : 'This run was cancelled'}
        action={back}
        className="h-72"
      >
        {job.state === 'failed' ? job.message : 'Nothing was stored.'}
      </EmptyState>
    );
  }
  const progress = job.state === 'running' ? job.progress : 0;
  return (
    <div className="flex h-72 flex-col items-center justify-center gap-3">
      <p role="status" className="font-medium">
        {job.state === 'waiting'
          ? `Waiting for ${plural(job.ahead, 'other run')}`
          : 'Playing both sides through the engine'}
      </p>
      <div
        role="progressbar"
        aria-label="Progress"
        aria-valuenow={Math.round(100 * progress)}
        className="bg-line h-1.5 w-64 overflow-hidden rounded-full"
      >
        <div className="bg-accent-solid h-full min-w-2 transition-[width]" style={{ width: `${100 * progress}%` }} />
      </div>
      {mayCancel && (
        <Button size="sm" disabled={cancel.isPending} onClick={() => cancel.mutate({ id })}>
          Cancel
        </Button>
      )}
    </div>
  );
}
