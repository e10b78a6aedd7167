import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { api } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { useHasRole } from '@/components/live/use-role';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Field, Form, Input } from '@/components/ui/form';
import { Panel, PanelBody } from '@/components/ui/panel';
import { plainMessages } from '@/lib/input-error';
import { formatCount, plural } from '@/lib/units';
import { controlsChangeSchema } from '@/server/services/schemas/controls';
import type { ControlsStatus } from './use-controls';

export function BrakePanel({ controls }: { controls: ControlsStatus }): ReactNode {
  const { maxDropsPerMinute: limit, brake, dropsInLastMinute } = controls;
  const [typed, setTyped] = useState<string>();
  const text = typed ?? String(limit ?? '');
  const parsed = controlsChangeSchema.safeParse({ maxDropsPerMinute: readLimit(text) }, { error: plainMessages });
  const operator = useHasRole('operator');
  const change = useAction(
    api.controls.change.mutationOptions({
      onSuccess: (_, { maxDropsPerMinute }) => {
        setTyped(undefined);
        toast.success(maxDropsPerMinute ? 'The brake is set' : 'The brake is removed');
      },
    }),
  );
  const state = brake ? (
    <Badge tone="danger">Stopping all shedding</Badge>
  ) : (
    <Badge>{limit === null ? 'Not set' : `Set at ${formatCount(limit)} a minute`}</Badge>
  );

  return (
    <Panel title="Brake" hint={state}>
      <PanelBody className="flex flex-col gap-3">
        <p className="text-muted max-w-3xl">
          A guard against a wrong table or a faulty feed. Past this many congestion drops a minute across the network,
          shedding stops and an alarm is raised, for five minutes or until an operator releases it. Throttling, barring
          and emergency calls carry on.
        </p>
        <Form
          className="flex items-start gap-2"
          onSubmit={() => {
            if (parsed.success) change.mutate(parsed.data);
          }}
        >
          <Field
            label="Most drops a minute"
            hint={`Blank for no brake. The last minute had ${plural(dropsInLastMinute, 'drop')}.`}
            error={parsed.error?.issues[0]?.message}
            className="w-80"
          >
            {(control) => (
              <Input
                {...control}
                inputMode="numeric"
                disabled={!operator}
                value={text}
                onChange={(event) => setTyped(event.target.value)}
              />
            )}
          </Field>
          {operator && (
            <Button
              type="submit"
              variant="primary"
              className="mt-5"
              disabled={!parsed.success || parsed.data.maxDropsPerMinute === limit}
            >
              Save the brake
            </Button>
          )}
        </Form>
      </PanelBody>
    </Panel>
  );
}

function readLimit(text: string): number | null {
  const digits = text.trim().replace(/[, ](?=\d{3}\b)/g, '');
  return digits === '' ? null : Number(digits);
}
