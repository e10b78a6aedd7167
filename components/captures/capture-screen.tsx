'use client';

import { useQuery } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { CopyLinkButton } from '@/components/lab/copy-link';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/panel';
import { EmptyState, Notice } from '@/components/ui/states';
import type { StoredCapture } from '@/server/services/captures/store';
import type { JobState } from '@/server/services/lab/port';
import { JobStatus, RemoveButton } from './parts';
import { CaptureStats, describeSettings } from './summary';
import { UeTable } from './ue-table';
import { UeView } from './ue-view';

export function CaptureScreen({ id }: { id: string }): ReactNode {
  const options = api.captures.get.queryOptions({ id });
  const isDone = useQuery(options).data?.state === 'done';
  const query = useLiveQuery(options, { on: 'captures', restMs: 200, held: isDone });
  return (
    <QueryView query={query}>
      {(found) => (found.state === 'done' ? <Result capture={found.capture} /> : <Unfinished id={id} job={found} />)}
    </QueryView>
  );
}

function Unfinished({ id, job }: { id: string; job: JobState }): ReactNode {
  if (job.state === 'running' || job.state === 'waiting') {
    return (
      <Card>
        <EmptyState
          title={job.state === 'waiting' ? 'Waiting for other captures' : 'Learning from the capture'}
          action={<JobStatus id={id} job={job} />}
          className="py-24"
        >
          You can leave this page. The result will be listed under Captures.
        </EmptyState>
      </Card>
    );
  }
  const again = (
    <ButtonLink size="sm" href={routes.captures}>
      Choose a file
    </ButtonLink>
  );
  return (
    <Notice tone={job.state === 'failed' ? 'danger' : 'info'} action={again}>
      {job.state === 'failed' ? `Nothing was learnt. ${job.message}` : 'It was cancelled, and nothing was stored.'}
    </Notice>
  );
}

function Result({ capture }: { capture: StoredCapture }): ReactNode {
  const router = useRouter();
  const { id, name, ues, facts, settings } = capture;
  const [address, setAddress] = useQueryState('ue');
  const place = Math.max(
    0,
    ues.findIndex((ue) => ue.address === address),
  );
  const { slots } = settings.learning;
  return (
    <>
      <div className="flex flex-wrap items-center gap-x-3 gap-y-2">
        <div className="min-w-0 flex-1 basis-64">
          <h2 className="truncate text-base font-semibold">{name}</h2>
          <p className="text-faint text-xs">{describeSettings(settings)}</p>
        </div>
        <div className="flex items-center gap-2">
          <RemoveButton id={id} name={name} onRemoved={() => router.push(routes.captures)} />
          <CopyLinkButton path={routes.capture(id, { ue: address })} to="this result" />
        </div>
      </div>
      {facts.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      <CaptureStats capture={capture} />
      {ues.length > 0 && (
        <>
          <UeTable ues={ues} slots={slots} chosen={place} onChoose={(next) => void setAddress(next)} />
          <UeView id={id} place={place} slots={slots} />
        </>
      )}
    </>
  );
}
