import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { useHasRole } from '@/components/live/use-role';
import { Button, ButtonLink } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/states';
import { plural } from '@/lib/units';
import type { JobState } from '@/server/services/lab/port';

const POLL_MS = 300;
export const LAB_CRUMB = { href: routes.lab(), label: 'Lab' };

/** A query's `refetchInterval`. */
export function whileUnderWay({
  state,
}: {
  state: { data?: { state: string } | undefined; error: unknown };
}): number | false {
  return !state.error && (state.data?.state === 'waiting' || state.data?.state === 'running') && POLL_MS;
}

interface UnfinishedProps {
  job: JobState;
  /** What a running job is doing. */
  doing: string;
  onCancel: (() => void) | undefined;
}

export function Unfinished({ job, doing, onCancel }: UnfinishedProps): ReactNode {
  const mayCancel = useHasRole('operator');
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
        {job.state === 'waiting' ? `Waiting for ${plural(job.ahead, 'other run')}` : doing}
      </p>
      <div
        role="progressbar"
        aria-label="Progress"
        aria-valuenow={Math.round(100 * progress)}
        className="bg-line h-1.5 w-64 overflow-hidden rounded-full"
      >
        <div className="bg-accent-solid h-full min-w-2 transition-[width]" style={{ width: `${100 * progress}%` }} />
      </div>
      {mayCancel && onCancel && (
        <Button size="sm" onClick={onCancel}>
          Cancel
        </Button>
      )}
    </div>
  );
}
