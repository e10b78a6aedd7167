'use client';

import { Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { formatFullTime } from '@/components/live/time';
import { Button } from '@/components/ui/button';
import { Page } from '@/components/ui/page';
import { Panel, PanelBody } from '@/components/ui/panel';
import type { StoredRun } from '@/server/services/lab/store';
import { mapPair, STORY_CARDS } from '@/server/services/schemas/lab';
import { CostTable } from './cost-table';
import { PolicySummary } from './policy-summary';
import { RunChart } from './run-chart';
import { RunGate } from './run-gate';
import { Scorecard } from './scorecard';
import { gaugeOf, Sides } from './sides';
import { SimulatedBadge } from './simulated-badge';
import { formatClock } from './use-playback';
import './report.css';

export function ReportScreen({ id }: { id: string }): ReactNode {
  const print = (
    <Button variant="primary" onClick={() => window.print()}>
      <Printer /> Print
    </Button>
  );
  return (
    <RunGate id={id}>
      {(run) => (
        <div className="mx-auto max-w-5xl">
          <Page title="Report" parent={{ href: routes.labRun(id), label: 'Run' }} actions={print}>
            <Report run={run} />
          </Page>
        </div>
      )}
    </RunGate>
  );
}

function Report({ run }: { run: StoredRun }): ReactNode {
  const { id, inputs, outcome, author, createdAt } = run;
  const { title, question } = STORY_CARDS[inputs.story];
  const gauge = gaugeOf(run);
  return (
    <article data-report className="flex flex-col gap-3">
      <div className="flex flex-col gap-1">
        <p className="text-faint flex flex-wrap items-center gap-2 text-xs">
          <SimulatedBadge seed={inputs.seed} /> Headroom Lab. Run by {author}, {formatFullTime(createdAt)}
        </p>
        <h2 className="text-2xl font-semibold tracking-tight">{title}</h2>
        <p className="text-muted">{question}</p>
        <p className="mt-1 text-base font-medium">{outcome.verdict}</p>
      </div>
      <figure className="break-inside-avoid">
        <Sides run={run} second={outcome.keySecond} />
        <figcaption className="text-faint mt-1 text-xs">Both sides at {formatClock(outcome.keySecond)}.</figcaption>
      </figure>
      <Scorecard run={run} />
      {gauge && (
        <Panel
          title={gauge.name}
          hint={`From 0:00 to ${formatClock(outcome.seconds)}. The left side is dashed.`}
          className="break-inside-avoid"
        >
          <PanelBody className="h-32">
            <RunChart outcome={outcome} gauge={gauge} second={outcome.seconds} />
          </PanelBody>
        </Panel>
      )}
      <CostTable run={run} />
      <Panel title="What happened" className="break-inside-avoid">
        <ol className="flex flex-col gap-1.5 px-4 pb-4">
          {outcome.captions.map((caption, index) => (
            <li key={index} className="flex gap-3">
              <span className="text-faint w-10 shrink-0 text-right tabular-nums">{formatClock(caption.second)}</span>
              <p>
                <b className="font-semibold">{caption.title}.</b> {caption.text}
              </p>
            </li>
          ))}
        </ol>
      </Panel>
      <div className="grid break-inside-avoid gap-3 sm:grid-cols-2">
        {mapPair(inputs.sides, (contender, side) => (
          <PolicySummary key={side} {...contender} />
        ))}
      </div>
      <p className="text-faint text-xs wrap-anywhere">
        The people and their traffic are invented, and are the same on both sides. Every decision is the engine’s. Radio
        conditions are not modelled, so overload by itself loses no call here. {location.origin}
        {routes.labRun(id)}
      </p>
    </article>
  );
}
