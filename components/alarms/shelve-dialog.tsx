import { useState, type ReactNode } from 'react';
import { api, faultsIn, messageOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Field, Form, Input, Select } from '@/components/ui/form';
import { Notice } from '@/components/ui/states';
import { formatDuration, MINUTE_MS } from '@/lib/time';
import { plural } from '@/lib/units';
import type { AlarmItem } from '@/server/services/alarms/listing';
import { nameOf } from './alarm-parts';
import { announceHandled } from './use-handling';

const MINUTES = [15, 30, 60, 4 * 60, 8 * 60, 24 * 60, 7 * 24 * 60];

interface ShelveDialogProps {
  alarms: readonly AlarmItem[];
  onClose: () => void;
  onShelved?: () => void;
}

export function ShelveDialog({ alarms, onClose, onShelved }: ShelveDialogProps): ReactNode {
  const [minutes, setMinutes] = useState(60);
  const [reason, setReason] = useState('');
  const onSuccess = ({ changed }: { changed: number[] }): void => {
    announceHandled('Shelved', changed);
    onClose();
    onShelved?.();
  };
  const shelve = useAction(api.alarms.shelve.mutationOptions({ onSuccess }), { errorsInPlace: true });
  const reasonFault = faultsIn(shelve.error).find(({ field }) => field === 'reason')?.message;
  const [first] = alarms;
  return (
    <Dialog
      title={`Shelve ${first && alarms.length === 1 ? `"${nameOf(first)}"` : plural(alarms.length, 'alarm')}`}
      description="A shelved alarm leaves the active list and stops firing, even if it gets worse. It still clears by itself."
      onClose={onClose}
    >
      <Form onSubmit={() => shelve.mutate({ ids: alarms.map(({ id }) => id), minutes, reason })}>
        <div className="grid grid-cols-[minmax(0,1fr)_6.5rem] gap-3">
          <Field label="Reason" hint="The next shift will read this." error={reasonFault}>
            {(control) => <Input {...control} value={reason} onChange={({ target }) => setReason(target.value)} />}
          </Field>
          <Field label="For">
            {(control) => (
              <Select {...control} value={minutes} onChange={({ target }) => setMinutes(Number(target.value))}>
                {MINUTES.map((value) => (
                  <option key={value} value={value}>
                    {formatDuration(value * MINUTE_MS)}
                  </option>
                ))}
              </Select>
            )}
          </Field>
        </div>
        {shelve.error && !reasonFault && (
          <Notice tone="danger" className="mt-3">
            {messageOf(shelve.error)}
          </Notice>
        )}
        <ConfirmOrCancel onCancel={onClose} type="submit" disabled={shelve.isPending}>
          Shelve
        </ConfirmOrCancel>
      </Form>
    </Dialog>
  );
}
