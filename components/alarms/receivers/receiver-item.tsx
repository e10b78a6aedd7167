import { Pencil, Send, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { api } from '@/components/live/api';
import { Time } from '@/components/live/time';
import { useAction } from '@/components/live/use-action';
import { Badge, type Tone } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { plural } from '@/lib/units';
import type { ReceiverStatus, TestOutcome } from '@/server/services/schemas/alarms';
import { MIN_SEVERITY_OPTIONS } from '../severity';
import { RECEIVER_KINDS } from './kinds';
import { ReceiverDialog } from './receiver-dialog';

const STATES: Record<ReceiverStatus['state'], { name: string; tone: Tone }> = {
  untried: { name: 'Nothing sent yet', tone: 'neutral' },
  working: { name: 'Working', tone: 'good' },
  failing: { name: 'Failing', tone: 'danger' },
};

export function ReceiverItem({ receiver }: { receiver: ReceiverStatus }): ReactNode {
  const { name, kind, url, minSeverity, hasSecret, state } = receiver;
  const [dialog, setDialog] = useState<'edit' | 'remove'>();
  const close = (): void => setDialog(undefined);
  const onSuccess = ({ error }: TestOutcome): void => {
    if (error === null) toast.success(`${name} took the test`);
    else toast.error(`${name} did not take the test. ${error}`);
  };
  const test = useAction(api.alarms.receivers.test.mutationOptions({ onSuccess }));
  return (
    <li className="flex flex-wrap items-start gap-x-4 gap-y-2 border-t px-4 py-3">
      <div className="flex min-w-0 flex-1 basis-72 flex-col gap-1">
        <div className="flex flex-wrap items-center gap-2">
          <h3 className="font-medium wrap-anywhere">{name}</h3>
          <Badge tone={STATES[state].tone}>{STATES[state].name}</Badge>
          <Badge tone="outline">{RECEIVER_KINDS[kind].name}</Badge>
          <Badge tone="outline">{MIN_SEVERITY_OPTIONS.find(({ value }) => value === minSeverity)?.label}</Badge>
          {hasSecret && <Badge tone="outline">Signed</Badge>}
        </div>
        <p className="text-muted truncate">{url}</p>
        <Progress {...receiver} />
      </div>
      <div className="flex gap-1">
        <Button size="sm" disabled={test.isPending} onClick={() => test.mutate({ name })}>
          <Send /> {test.isPending ? 'Sending…' : 'Send a test'}
        </Button>
        <Button variant="ghost" size="icon" aria-label={`Edit ${name}`} onClick={() => setDialog('edit')}>
          <Pencil />
        </Button>
        <Button variant="ghost" size="icon" aria-label={`Remove ${name}`} onClick={() => setDialog('remove')}>
          <Trash2 />
        </Button>
      </div>
      {dialog === 'edit' && <ReceiverDialog receiver={receiver} onClose={close} />}
      {dialog === 'remove' && <RemoveDialog receiver={receiver} onClose={close} />}
    </li>
  );
}

function Progress({ state, deliveredAt, lastError, retryAt, waiting, abandoned }: ReceiverStatus): ReactNode {
  return (
    <div className="text-faint flex flex-wrap gap-x-4 gap-y-1 text-xs empty:hidden">
      {lastError && (
        <p className={state === 'failing' ? 'text-danger w-full wrap-anywhere' : 'order-last w-full wrap-anywhere'}>
          Last error, <Time at={Date.parse(lastError.at)} />: {lastError.message}
        </p>
      )}
      {deliveredAt && (
        <p>
          Last delivery <Time at={Date.parse(deliveredAt)} />
        </p>
      )}
      {retryAt && (
        <p>
          Next try <Time at={Date.parse(retryAt)} />
        </p>
      )}
      {waiting > 0 && <p>{plural(waiting, 'event')} waiting</p>}
      {abandoned > 0 && <p className="text-warning">{plural(abandoned, 'event')} never sent: the backlog was full</p>}
    </div>
  );
}

function RemoveDialog({
  receiver: { name, waiting },
  onClose,
}: {
  receiver: ReceiverStatus;
  onClose: () => void;
}): ReactNode {
  const remove = useAction(
    api.alarms.receivers.remove.mutationOptions({ onSuccess: () => toast.success(`Removed ${name}`) }),
  );
  const backlog = waiting > 0 ? ` Its backlog of ${plural(waiting, 'event')} goes with it.` : '';
  return (
    <Dialog title={`Remove ${name}?`} description={`No more alarms will be sent to it.${backlog}`} onClose={onClose}>
      <ConfirmOrCancel
        onCancel={onClose}
        variant="danger"
        disabled={remove.isPending}
        onClick={() => remove.mutate({ name })}
      >
        Remove receiver
      </ConfirmOrCancel>
    </Dialog>
  );
}
