import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { api, client } from '@/components/live/api';
import { InputError } from '@/lib/input-error';
import { WAY_WORDS } from '@/server/flows/schemas/words';
import { flowStartSchema, type FlowStart } from '@/server/services/schemas/flows';
import { ChoiceField, named, TextField } from '../form/fields';
import { FormDialog } from '../form/form-dialog';
import type { Plane } from '../plane';

const HINTS: Record<FlowStart['way'], string> = {
  SESSION: 'Opens another data session under the same umbrella, with this policy as its own.',
  APPLICATION: 'An application server asks the core.',
  UE: 'The UE asks the core, through its access node.',
  MARKER: 'The UE sends one packet with the policy’s QFI.',
  DETECTION: 'The UE sends packets that match the QoS map, until the gateway notices.',
};

async function start(request: FlowStart): Promise<void> {
  const { flow, explanation = 'It was asked for.' } = await client.flows.start.mutate(request);
  if (flow?.state === 'REFUSED') throw new InputError(explanation);
  if (!flow) throw new InputError(`No flow started. ${explanation}`);
  toast.success(explanation);
}

export function AskDialog({ plane, onClose }: { plane: Plane; onClose: () => void }): ReactNode {
  const { data } = useQuery(api.flows.rules.queryOptions());
  const ways = flowStartSchema.shape.way.options;
  return (
    <FormDialog
      title="Ask for a flow"
      description="It goes through admission like any other, and may pre-empt."
      submitLabel="Ask"
      initial={{ policy: '', way: 'APPLICATION', ip: '' }}
      read={(read) =>
        read.check(flowStartSchema, {
          session: plane.session,
          policy: read.text('policy'),
          way: read.text('way'),
          ip: read.text('way') === 'SESSION' ? read.text('ip') : undefined,
        })
      }
      submit={start}
      onClose={onClose}
    >
      {(form) => (
        <>
          <ChoiceField
            form={form}
            name="policy"
            label="Policy"
            options={named(data?.rules.policies.map(({ name }) => name) ?? [])}
            className="col-span-2"
          />
          <ChoiceField
            form={form}
            name="way"
            label="Way"
            options={ways.map((way) => [way, WAY_WORDS[way]])}
            hint={HINTS[ways.find((way) => way === form.values.way) ?? 'APPLICATION']}
            className="col-span-2"
          />
          {form.values.way === 'SESSION' && (
            <TextField
              form={form}
              name="ip"
              label="The new session’s address"
              hint="Leave it empty for a non-IP session."
              className="col-span-2"
            />
          )}
        </>
      )}
    </FormDialog>
  );
}
