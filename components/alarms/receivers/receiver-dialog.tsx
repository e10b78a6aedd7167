import { useState, type ComponentProps, type ReactNode } from 'react';
import { toast } from 'sonner';
import { api, faultsIn, messageOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Checkbox, Field, Form, Input, Select } from '@/components/ui/form';
import { Segmented } from '@/components/ui/segmented';
import { Notice } from '@/components/ui/states';
import { receiverKindSchema, severitySchema, type ReceiverStatus } from '@/server/services/schemas/alarms';
import { MIN_SEVERITY_OPTIONS } from '../severity';
import { RECEIVER_KINDS } from './kinds';

const KIND_OPTIONS = receiverKindSchema.options.map((value) => ({ value, label: RECEIVER_KINDS[value].name }));
const BLANK = { name: '', url: '', kind: 'alertmanager', minSeverity: 'minor', hasSecret: false } as const;

export function ReceiverDialog({ receiver, onClose }: { receiver?: ReceiverStatus; onClose: () => void }): ReactNode {
  const start = receiver ?? BLANK;
  const [kind, setKind] = useState(start.kind);
  const [minSeverity, setMinSeverity] = useState(start.minSeverity);
  const [texts, setTexts] = useState({ name: start.name, url: start.url, secret: '' });
  const [dropsSecret, setDropsSecret] = useState(false);
  const onSuccess = ({ name }: ReceiverStatus): void => {
    toast.success(`${receiver ? 'Saved' : 'Added'} ${name}`);
    onClose();
  };
  const save = useAction(api.alarms.receivers.save.mutationOptions({ onSuccess }), { errorsInPlace: true });
  const faults = faultsIn(save.error);

  const textField = (
    key: keyof typeof texts,
    label: string,
    input: ComponentProps<'input'>,
    hint?: string,
  ): ReactNode => (
    <Field label={label} hint={hint} error={faults.find(({ field }) => field === key)?.message}>
      {(control) => (
        <Input
          {...control}
          {...input}
          value={texts[key]}
          onChange={({ target }) => setTexts({ ...texts, [key]: target.value })}
        />
      )}
    </Field>
  );
  const submit = (): void => {
    const secret = kind !== 'webhook' || dropsSecret ? null : texts.secret || undefined;
    save.mutate({ name: texts.name.trim(), kind, url: texts.url, minSeverity, secret, mustBeNew: !receiver });
  };

  return (
    <Dialog title={receiver ? `Edit ${receiver.name}` : 'Add a receiver'} onClose={onClose}>
      <Form className="flex flex-col gap-3" onSubmit={submit}>
        <div>
          <Segmented label="Kind" value={kind} options={KIND_OPTIONS} onChange={setKind} />
        </div>
        {!receiver && textField('name', 'Name', { placeholder: 'e.g. Night shift' })}
        {textField(
          'url',
          'Address',
          { placeholder: `e.g. ${RECEIVER_KINDS[kind].example}` },
          RECEIVER_KINDS[kind].hint,
        )}
        <Field label="Severities to send">
          {(control) => (
            <Select
              {...control}
              value={minSeverity}
              onChange={({ target }) => setMinSeverity(severitySchema.parse(target.value))}
            >
              {MIN_SEVERITY_OPTIONS.map(({ value, label }) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
            </Select>
          )}
        </Field>
        {kind === 'webhook' &&
          textField(
            'secret',
            'Secret',
            {
              type: 'password',
              autoComplete: 'new-password',
              disabled: dropsSecret,
              placeholder: start.hasSecret ? 'Leave empty to keep the stored one' : 'Optional',
            },
            'It signs each request, and is never shown again.',
          )}
        {kind === 'webhook' && start.hasSecret && (
          <Checkbox
            label="Stop signing"
            checked={dropsSecret}
            onChange={({ target }) => setDropsSecret(target.checked)}
          />
        )}
        {save.error && faults.length === 0 && <Notice tone="danger">{messageOf(save.error)}</Notice>}
        <ConfirmOrCancel onCancel={onClose} type="submit" disabled={save.isPending}>
          {receiver ? 'Save receiver' : 'Add receiver'}
        </ConfirmOrCancel>
      </Form>
    </Dialog>
  );
}
