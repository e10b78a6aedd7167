import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { arpInWords, RatePair } from '@/components/domain/qos';
import { api, messageOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Fact, Facts } from '@/components/ui/figures';
import { Field, Form, Input } from '@/components/ui/form';
import { Notice } from '@/components/ui/states';
import type { BearerSummary } from '@/server/services/network/bearer-summary';

export type Preemptable = Pick<
  BearerSummary,
  'name' | 'serial' | 'service' | 'arp' | 'dlKbps' | 'ulKbps' | 'isDefault' | 'critical'
>;

export function PreemptDialog({ bearer, onClose }: { bearer: Preemptable; onClose: () => void }): ReactNode {
  const [reason, setReason] = useState('');
  const onSuccess = (): void => {
    toast.success(`${bearer.service} was pre-empted`);
    onClose();
  };
  const preempt = useAction(api.controls.preempt.mutationOptions({ onSuccess }), { errorsInPlace: true });
  return (
    <Dialog
      title="Pre-empt this bearer?"
      description="The subscriber loses the service at once. This cannot be undone."
      onClose={onClose}
    >
      <Form
        className="flex flex-col gap-4"
        onSubmit={() => preempt.mutate({ bearer: bearer.name, serial: bearer.serial, reason })}
      >
        <Facts>
          <Fact label="Bearer">{bearer.name}</Fact>
          <Fact label="Service">{bearer.service}</Fact>
          <Fact label="ARP">{arpInWords(bearer.arp)}</Fact>
          <Fact label="Frees">
            <RatePair rates={bearer} />
          </Fact>
        </Facts>
        {bearer.isDefault && <Notice tone="warning">It is a default bearer, so its whole session ends with it.</Notice>}
        {bearer.critical && <Notice tone="warning">It carries a critical service.</Notice>}
        <Field label="Reason" hint="Shown with the drop, and kept in the audit log.">
          {(control) => (
            <Input
              {...control}
              required
              maxLength={500}
              value={reason}
              onChange={(event) => setReason(event.target.value)}
            />
          )}
        </Field>
        {preempt.isError && <Notice tone="danger">{messageOf(preempt.error)}</Notice>}
        <ConfirmOrCancel
          onCancel={onClose}
          type="submit"
          variant="danger"
          disabled={reason.trim() === '' || preempt.isPending}
        >
          Pre-empt
        </ConfirmOrCancel>
      </Form>
    </Dialog>
  );
}
