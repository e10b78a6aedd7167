'use client';

import { FileText, Presentation } from 'lucide-react';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { ButtonLink } from '@/components/ui/button';
import { Page } from '@/components/ui/page';
import { enterFullScreen } from '@/components/wall/full-screen';
import type { StoredRun } from '@/server/services/lab/store';
import { STORY_CARDS } from '@/server/services/schemas/lab';
import { CopyLinkButton } from './copy-link';
import { CostTable } from './cost-table';
import { Player } from './player';
import { RunGate } from './run-gate';
import { Scorecard } from './scorecard';
import { SimulatedBadge } from './simulated-badge';
import { LAB_CRUMB } from './unfinished';
import { usePlayback } from './use-playback';

export function RunScreen({ id }: { id: string }): ReactNode {
  return <RunGate id={id}>{(run) => <Run run={run} />}</RunGate>;
}

function Run({ run }: { run: StoredRun }): ReactNode {
  const { id, inputs, outcome } = run;
  const playback = usePlayback(outcome);
  const actions = (
    <>
      <CopyLinkButton path={routes.labRun(id, { t: playback.second })} to="this moment" />
      <ButtonLink href={`${routes.labRun(id)}/report`}>
        <FileText /> Report
      </ButtonLink>
      <ButtonLink href={routes.wall + routes.labRun(id, { t: playback.second })} onClick={enterFullScreen}>
        <Presentation /> Present
      </ButtonLink>
    </>
  );
  return (
    <Page
      title={STORY_CARDS[inputs.story].title}
      parent={LAB_CRUMB}
      aside={<SimulatedBadge seed={inputs.seed} />}
      actions={actions}
    >
      <Player run={run} playback={playback} />
      <p className="px-1 pt-3 text-base font-medium">
        <span className="text-faint">Verdict.</span> {outcome.verdict}
      </p>
      <div className="grid gap-3 min-[88rem]:grid-cols-2">
        <Scorecard run={run} />
        <CostTable run={run} />
      </div>
    </Page>
  );
}
