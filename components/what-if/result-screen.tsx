'use client';

import { useQuery } from '@tanstack/react-query';
import { Download, SlidersHorizontal } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { CopyLinkButton } from '@/components/lab/copy-link';
import { Unfinished, whileUnderWay } from '@/components/lab/unfinished';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useAction } from '@/components/live/use-action';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { Page } from '@/components/ui/page';
import { Card } from '@/components/ui/panel';
import type { StoredWhatIf } from '@/server/services/lab/what-if/store';
import { policyLabel, type WhatIfInputs, type WhatIfRequest } from '@/server/services/schemas/what-if';
import { BusyHourPanel } from './busy-hour-panel';
import { CellTable } from './cell-table';
import { ExportDialog } from './export-dialog';
import { Headline } from './headline';
import { GrowthPanel, HeadroomPanel } from './headroom-panels';
import { LevelsPanel } from './levels-panel';
import { LossesPanel } from './losses-panel';
import { Method } from './method';
import { WhatIfForm } from './what-if-form';
import { formatGrowth } from './words';

const CRUMB = { href: routes.whatIf(), label: 'What if' };

export function ResultScreen({ id }: { id: string }): ReactNode {
  const query = useQuery({ ...api.lab.whatIf.get.queryOptions({ id }), refetchInterval: whileUnderWay });
  const cancel = useAction(api.lab.whatIf.cancel.mutationOptions());
  if (query.data?.state === 'done') return <Result run={query.data.run} />;
  return (
    <Page title="Replay" parent={CRUMB}>
      <Card>
        <QueryView query={query} placeholderClass="h-72">
          {(job) =>
            job.state !== 'done' && (
              <Unfinished
                job={job}
                doing="Replaying each cell through the engine"
                onCancel={() => cancel.mutate({ id })}
              />
            )
          }
        </QueryView>
      </Card>
    </Page>
  );
}

function requestOf({ policyName: name, policyVersion: version, policy, ...rest }: WhatIfInputs): WhatIfRequest {
  return { ...rest, policy: version === null ? { from: 'draft', name, policy } : { from: 'stored', name, version } };
}

function Result({ run }: { run: StoredWhatIf }): ReactNode {
  const { id, inputs } = run;
  const [dialog, setDialog] = useState<'change' | 'export'>();
  const close = (): void => setDialog(undefined);
  const mayRun = useHasRole('operator');
  const actions = (
    <>
      <CopyLinkButton path={routes.whatIf(id)} to="this replay" />
      <Button onClick={() => setDialog('export')}>
        <Download /> Export
      </Button>
      {mayRun && (
        <Button variant="primary" onClick={() => setDialog('change')}>
          <SlidersHorizontal /> Change
        </Button>
      )}
    </>
  );
  return (
    <Page title={`${policyLabel(inputs)} at ${formatGrowth(inputs.growth)}`} parent={CRUMB} actions={actions}>
      <Headline run={run} />
      <div className="grid gap-3 lg:grid-cols-2">
        <HeadroomPanel run={run} />
        <GrowthPanel run={run} />
        <div className="flex min-w-0 flex-col gap-3">
          <LevelsPanel run={run} />
          <BusyHourPanel run={run} />
        </div>
        <LossesPanel run={run} />
      </div>
      <CellTable run={run} />
      <Method run={run} />
      {dialog === 'export' && <ExportDialog id={id} onClose={close} />}
      {dialog === 'change' && (
        <Dialog title="Replay again" description="This result keeps its link." className="max-w-lg" onClose={close}>
          <WhatIfForm start={requestOf(inputs)} onStarted={close} />
        </Dialog>
      )}
    </Page>
  );
}
