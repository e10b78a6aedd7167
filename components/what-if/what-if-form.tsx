import { useMutation, useQuery } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api, messageOf, queryClient } from '@/components/live/api';
import { useConnection } from '@/components/live/connection';
import { QueryView } from '@/components/live/query-view';
import { Button, ButtonLink } from '@/components/ui/button';
import { Field, Form, Input, Select } from '@/components/ui/form';
import { EmptyState, Notice } from '@/components/ui/states';
import { MINUTE_MS } from '@/lib/time';
import { plural } from '@/lib/units';
import { DEFAULT_POLICY_NAME } from '@/server/engine/schemas/policy';
import type { Holding } from '@/server/services/lab/what-if/samples';
import { growthSchema, MAX_GROWTH, periodSchema, type WhatIfRequest } from '@/server/services/schemas/what-if';
import { CellPicker } from './cell-picker';
import { choiceOf, CUSTOM, periodOf, type PeriodChoice } from './period-choice';
import { PeriodFields } from './period-fields';
import { PolicyFields } from './policy-fields';

interface FormProps {
  /** What the form opens with. */
  start: Partial<WhatIfRequest>;
  onStarted?: () => void;
}

export function WhatIfForm(props: FormProps): ReactNode {
  const holdings = useQuery({ ...api.lab.whatIf.holdings.queryOptions(), gcTime: 0 });
  return (
    <QueryView query={holdings} placeholderClass="h-64">
      {(held) => (held[0] ? <Choices {...props} holdings={held} latest={held[0]} /> : <NothingToReplay />)}
    </QueryView>
  );
}

function NothingToReplay(): ReactNode {
  return (
    <EmptyState
      title="There is no load to replay yet"
      action={<ButtonLink href={routes.sources()}>Add a data source</ButtonLink>}
    >
      Import a file of cell load or connect a feed. Load that cells report is kept too.
    </EmptyState>
  );
}

function firstChoice({ period }: FormProps['start'], latest: Holding, timeZone: string): PeriodChoice {
  if (period?.kind === 'stretch') return choiceOf(CUSTOM, period, timeZone);
  return choiceOf(String((period ?? latest).importId || 'week'), latest, timeZone);
}

function growthInWords(growth: number): string {
  const pct = Number((100 * Math.abs(growth - 1)).toFixed(1));
  return growth === 1 ? 'The load as it was. 1.3 adds 30%' : `${pct}% ${growth > 1 ? 'more' : 'less'} load`;
}

function Choices({
  start,
  onStarted,
  holdings,
  latest,
}: FormProps & { holdings: Holding[]; latest: Holding }): ReactNode {
  const router = useRouter();
  const now = useConnection((connection) => connection.now);
  const [timeZone, setTimeZone] = useState(start.timeZone ?? new Intl.DateTimeFormat().resolvedOptions().timeZone);
  const [zones] = useState(() => [...new Set([timeZone, 'UTC', ...Intl.supportedValuesOf('timeZone')])]);
  const [choice, setChoice] = useState(() => firstChoice(start, latest, timeZone));
  const [policy, setPolicy] = useState(start.policy ?? { from: 'stored' as const, name: DEFAULT_POLICY_NAME });
  const [growthText, setGrowthText] = useState(String(start.growth ?? 1));
  const [cells, setCells] = useState(start.cells);
  // So that the list of cells is not fetched again with every second that passes.
  const thisMinute = Math.ceil(now / MINUTE_MS) * MINUTE_MS;
  const run = useMutation(
    api.lab.whatIf.start.mutationOptions({
      onSuccess: ({ id }) => {
        // An earlier try at the same run may be remembered as cancelled.
        queryClient.removeQueries({ ...api.lab.whatIf.get.queryFilter({ id }), type: 'inactive' });
        router.push(routes.whatIf(id));
        onStarted?.();
      },
    }),
  );

  const period = periodSchema.safeParse(periodOf(choice, timeZone, now)).data;
  const growth = growthSchema.safeParse(Number(growthText.replace(',', '.'))).data;
  const request = period && growth && cells?.length !== 0 ? { period, cells, policy, growth, timeZone } : undefined;
  return (
    <Form
      className="grid items-start gap-3 sm:grid-cols-2"
      onSubmit={() => {
        if (request) run.mutate(request);
      }}
    >
      <PeriodFields
        {...{ holdings, choice, timeZone }}
        error={period ? undefined : 'give a start, and an end after it'}
        onChange={setChoice}
      />
      <PolicyFields
        choice={policy}
        draft={start.policy?.from === 'draft' ? start.policy : undefined}
        onChange={setPolicy}
      />
      <Field
        label="Growth factor"
        hint={growth && growthInWords(growth)}
        error={growth ? undefined : `a number above 0 and up to ${MAX_GROWTH}, such as 1.3`}
      >
        {(control) => (
          <Input
            {...control}
            inputMode="decimal"
            value={growthText}
            onChange={({ target }) => setGrowthText(target.value)}
          />
        )}
      </Field>
      <Field label="Time zone" hint="For times and the busy hour">
        {(control) => (
          <Select {...control} value={timeZone} onChange={({ target }) => setTimeZone(target.value)}>
            {zones.map((zone) => (
              <option key={zone}>{zone}</option>
            ))}
          </Select>
        )}
      </Field>
      <Field label="Cells" hint={cells && `${plural(cells.length, 'cell')} chosen`} className="col-span-full">
        {(control) => (
          <Select {...control} value={cells ? 'some' : 'all'} onChange={() => setCells(cells ? undefined : [])}>
            <option value="all">All that have samples</option>
            <option value="some">Only some</option>
          </Select>
        )}
      </Field>
      {cells && period && (
        <CellPicker period={periodOf(choice, timeZone, thisMinute)} chosen={cells} onChange={setCells} />
      )}
      {run.error && (
        <Notice tone="danger" className="col-span-full">
          {messageOf(run.error)}
        </Notice>
      )}
      <Button
        type="submit"
        variant="primary"
        className="col-span-full mt-1 justify-self-end"
        disabled={run.isPending || !request}
      >
        {run.isPending ? 'Finding the samples…' : 'Replay'}
      </Button>
    </Form>
  );
}
