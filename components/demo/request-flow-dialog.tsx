import { useState, type ReactNode } from 'react';
import { ARP_LEVELS } from '@/components/domain/filters';
import { api, messageOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Checkbox, Field, Form, Input, Select } from '@/components/ui/form';
import { Notice } from '@/components/ui/states';
import { parseRate } from '@/lib/parse-rate';
import { isGbr, serviceName, type QciRow } from '@/server/engine/schemas/policy';
import { announceFlow } from './use-demo-actions';

interface RequestFlowDialogProps {
  ueRef: string;
  bearerSerial: number;
  qciTable: readonly QciRow[];
  onClose: () => void;
}

export function RequestFlowDialog({ ueRef, bearerSerial, qciTable, onClose }: RequestFlowDialogProps): ReactNode {
  const [qci, setQci] = useState(qciTable[0]?.qci ?? 1);
  const [arp, setArp] = useState({ level: 9, canPreempt: false, vulnerable: true });
  const [text, setText] = useState({ down: '64 kbit/s', up: '64 kbit/s', sharingId: '', service: '' });
  const rates = { down: parseRate(text.down), up: parseRate(text.up) };
  const request = useAction(api.demo.requestFlow.mutationOptions(), { errorsInPlace: true });

  const submit = (): void => {
    const [dlKbps, ulKbps] = [rates.down.kbps, rates.up.kbps];
    if (dlKbps === undefined || ulKbps === undefined) return;
    const labels = { sharingId: text.sharingId.trim() || undefined, service: text.service.trim() || undefined };
    request.mutate(
      { ueRef, bearerSerial, qci, arp, dlKbps, ulKbps, ...labels },
      {
        onSuccess: (outcome) => {
          // A refusal stays in the form, so that one can change a field and try again.
          if (outcome.outcome !== 'ok') return;
          announceFlow('Flow', outcome);
          onClose();
        },
      },
    );
  };
  const textField = (key: keyof typeof text, label: string, note: { hint?: string; error?: string }): ReactNode => (
    <Field label={label} {...note}>
      {(control) => (
        <Input {...control} value={text[key]} onChange={(event) => setText({ ...text, [key]: event.target.value })} />
      )}
    </Field>
  );

  return (
    <Dialog
      title="Request a flow"
      description="It goes through the engine like any other, and lasts until you end it."
      onClose={onClose}
    >
      <Form onSubmit={submit}>
        <div className="grid grid-cols-2 gap-3">
          <Field label="QCI" className="col-span-full">
            {(control) => (
              <Select {...control} value={qci} onChange={(event) => setQci(Number(event.target.value))}>
                {qciTable.map((row) => (
                  <option key={row.qci} value={row.qci}>
                    {row.qci}: {serviceName(row)} ({isGbr(row) ? 'GBR' : 'non-GBR'}, {row.rlcMode})
                  </option>
                ))}
              </Select>
            )}
          </Field>
          <Field label="ARP level" hint="1 is best, 15 worst">
            {(control) => (
              <Select
                {...control}
                value={arp.level}
                onChange={(event) => setArp({ ...arp, level: Number(event.target.value) })}
              >
                {ARP_LEVELS.map((level) => (
                  <option key={level}>{level}</option>
                ))}
              </Select>
            )}
          </Field>
          <div className="flex flex-col justify-center">
            <Checkbox
              label="May pre-empt"
              checked={arp.canPreempt}
              onChange={(event) => setArp({ ...arp, canPreempt: event.target.checked })}
            />
            <Checkbox
              label="Can be pre-empted"
              checked={arp.vulnerable}
              onChange={(event) => setArp({ ...arp, vulnerable: event.target.checked })}
            />
          </div>
          {textField('down', 'Downlink rate', { error: rates.down.error })}
          {textField('up', 'Uplink rate', { error: rates.up.error })}
          {textField('sharingId', 'Sharing group', { hint: 'Optional' })}
          {textField('service', 'Service name', { hint: 'Optional' })}
        </div>
        {(request.isError || request.data?.outcome === 'refused') && (
          <Notice tone="danger" className="mt-4">
            {request.isError ? messageOf(request.error) : `Refused. ${request.data?.explanation ?? ''}`}
          </Notice>
        )}
        <ConfirmOrCancel onCancel={onClose} type="submit" disabled={request.isPending}>
          Request
        </ConfirmOrCancel>
      </Form>
    </Dialog>
  );
}
