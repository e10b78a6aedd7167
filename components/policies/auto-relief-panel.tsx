'use client';

import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { api, queryClient } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useAction } from '@/components/live/use-action';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Checkbox, Field, Form, Input } from '@/components/ui/form';
import { Panel, PanelBody } from '@/components/ui/panel';
import { plainMessages } from '@/lib/input-error';
import { autoReliefSchema, type AutoReliefSettings } from '@/server/services/schemas/policies';
import { numberCodec } from '@/server/services/schemas/policy-codecs';

const BOUNDS = [
  ['arpFloor', 'ARP floor', 'No better ARP is ever treated worse.'],
  ['afterMinutes', 'Minutes stuck first', 'Without a break.'],
  ['restMinutes', 'Minutes between changes', 'Counted from anybody’s last save.'],
] as const;
type Bound = (typeof BOUNDS)[number][0];

export function AutoReliefPanel(): ReactNode {
  const query = useLiveQuery(api.policies.autoRelief.queryOptions(), { on: 'config' });
  const state = query.data && (
    <Badge tone={query.data.enabled ? 'accent' : 'neutral'}>{query.data.enabled ? 'On' : 'Off'}</Badge>
  );
  return (
    <Panel title="Automatic relief" hint={state}>
      <QueryView query={query}>{(saved) => <AutoReliefForm saved={saved} />}</QueryView>
    </Panel>
  );
}

function AutoReliefForm({ saved }: { saved: AutoReliefSettings }): ReactNode {
  const mayChange = useHasRole('administrator');
  const [edits, setEdits] = useState<{ enabled?: boolean } & Partial<Record<Bound, string>>>({});
  const onSuccess = async (_answer: unknown, { enabled }: Partial<AutoReliefSettings>): Promise<void> => {
    await queryClient.invalidateQueries(api.policies.autoRelief.queryFilter());
    setEdits({});
    toast.success(`Automatic relief is ${enabled ? 'on' : 'off'}`);
  };
  const save = useAction(api.policies.saveAutoRelief.mutationOptions({ onSuccess }));

  const enabled = edits.enabled ?? saved.enabled;
  const textOf = (bound: Bound): string => edits[bound] ?? String(saved[bound]);
  const bounds = Object.fromEntries(BOUNDS.map(([bound]) => [bound, numberCodec().read(textOf(bound)).value ?? null]));
  const { data, error } = autoReliefSchema.safeParse({ enabled, ...bounds }, { error: plainMessages });
  const changed = data && (enabled !== saved.enabled || BOUNDS.some(([bound]) => data[bound] !== saved[bound]));
  return (
    <Form
      onSubmit={() => {
        if (data) save.mutate(data);
      }}
    >
      <PanelBody className="flex flex-col gap-3">
        <div>
          <Checkbox
            label="Apply the proposed change when a cell stays stuck"
            checked={enabled}
            disabled={!mayChange}
            onChange={(event) => setEdits({ ...edits, enabled: event.target.checked })}
            className="font-medium"
          />
          <p className="text-muted max-w-2xl pl-5.5 text-xs">
            Headroom saves it as a new, audited version, which holds for all the policy&apos;s cells until somebody
            rolls it back. It never acts for an observing or silent cell, or while the brake is on.
          </p>
        </div>
        <div className="grid gap-3 sm:grid-cols-3">
          {BOUNDS.map(([bound, label, hint]) => (
            <Field
              key={bound}
              label={label}
              hint={hint}
              error={error?.issues.find(({ path }) => path[0] === bound)?.message}
            >
              {(control) => (
                <Input
                  {...control}
                  inputMode="numeric"
                  value={textOf(bound)}
                  readOnly={!mayChange}
                  onChange={(event) => setEdits({ ...edits, [bound]: event.target.value })}
                  className="w-28 tabular-nums"
                />
              )}
            </Field>
          ))}
        </div>
        {mayChange ? (
          <Button type="submit" variant="primary" className="self-start" disabled={!changed || save.isPending}>
            Save automatic relief
          </Button>
        ) : (
          <p className="text-faint text-xs">Only an administrator can change this.</p>
        )}
      </PanelBody>
    </Form>
  );
}
