import { Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ConfirmDialog } from '@/components/accounts/dialogs';
import { api } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { useHasRole } from '@/components/live/use-role';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Meter } from '@/components/ui/figures';
import { Progress } from '@/components/ui/progress';
import { formatPct } from '@/lib/units';
import type { JobState } from '@/server/services/lab/port';
import { caughtPct, type Traffic } from '@/server/services/schemas/capture-report';

export function CaughtShare({ traffic }: { traffic: Traffic }): ReactNode {
  const pct = caughtPct(traffic);
  if (pct === undefined) return <span className="text-faint">No downlink</span>;
  return (
    <span className="inline-flex items-center gap-2">
      <Meter pct={pct} colour="var(--series-1)" className="w-20" />
      <span className="w-11 text-right tabular-nums">{formatPct(pct)}</span>
    </span>
  );
}

/** How far a capture has got, with the means to stop it. */
export function JobStatus({ id, job }: { id: string; job: JobState }): ReactNode {
  const cancel = useAction(api.captures.cancel.mutationOptions());
  const mayCancel = useHasRole('operator');
  if (job.state !== 'running' && job.state !== 'waiting') return null;
  return (
    <div className="flex items-center gap-3">
      {job.state === 'running' ? (
        <Progress label="Reading" share={job.progress} />
      ) : (
        <Badge tone="outline">Waiting</Badge>
      )}
      {mayCancel && (
        <Button size="sm" disabled={cancel.isPending} onClick={() => cancel.mutate({ id })}>
          Cancel
        </Button>
      )}
    </div>
  );
}

interface RemoveButtonProps {
  id: string;
  name: string;
  onRemoved?: () => void;
}

export function RemoveButton({ id, name, onRemoved }: RemoveButtonProps): ReactNode {
  const [confirming, setConfirming] = useState(false);
  const remove = useAction(api.captures.remove.mutationOptions({ onSuccess: onRemoved }), { errorsInPlace: true });
  if (!useHasRole('operator')) return null;
  return (
    <>
      <Button variant="ghost" size="icon" aria-label={`Remove ${name}`} onClick={() => setConfirming(true)}>
        <Trash2 />
      </Button>
      {confirming && (
        <ConfirmDialog
          title={`Remove ${name}?`}
          description="This deletes what was learnt from it, and links to it stop working."
          label="Remove"
          action={remove}
          onConfirm={() => remove.mutate({ id })}
          onClose={() => setConfirming(false)}
        />
      )}
    </>
  );
}
