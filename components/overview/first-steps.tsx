import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api, type Outputs } from '@/components/live/api';
import { useLiveQuery } from '@/components/live/use-live-query';
import { ButtonLink } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Panel } from '@/components/ui/panel';

type Cells = Outputs['cells']['list'];

interface Step {
  readonly title: string;
  readonly text: string;
  readonly done: boolean;
  readonly links: readonly (readonly [label: string, href: string])[];
}

function stepsFor(cells: Cells, hasReplayed: boolean): Step[] {
  return [
    {
      title: 'Bring in your cells',
      text: 'Drop in an export of their PRB load, as CSV, Excel or 3GPP PM XML. They start by only observing.',
      done: cells.length > 0,
      links: [
        ['Import a file', routes.sources()],
        ['Add cells', routes.cells()],
      ],
    },
    {
      title: 'Try a policy on last week',
      text: 'Replay that load under the shipped table, or a draft of your own, and see who would have given way.',
      done: hasReplayed,
      links: [
        ['What if', routes.whatIf()],
        ['Edit the policy', routes.policies],
      ],
    },
    {
      title: 'Watch load as it happens',
      text: 'Poll Prometheus, or have Headroom watch a folder for new files. Levels and alarms follow.',
      done: cells.some(({ load }) => load !== null),
      links: [['Add a live feed', routes.feeds]],
    },
    {
      title: 'Connect the core',
      text: 'Sessions come over Gx and Rx, or REST. Nobody is slowed or dropped in a cell that observes.',
      done: cells.some(({ usage }) => usage.sessions > 0),
      links: [['Set up signalling', routes.signalling()]],
    },
  ];
}

/** Shown until a cell reports live. */
export function FirstSteps({ cells }: { cells: Cells }): ReactNode {
  const replays = useLiveQuery(api.lab.whatIf.list.queryOptions(), { on: 'sources' }).data;
  const steps = stepsFor(cells, Boolean(replays?.length));
  const next = steps.find(({ done }) => !done);
  return (
    <Panel title="First steps" hint={cells.length === 0 ? 'No cells yet' : 'No cell has reported live yet'}>
      <ol className="grid gap-x-6 gap-y-5 px-4 pt-1 pb-4 sm:grid-cols-2 xl:grid-cols-4">
        {steps.map((step, index) => (
          <li key={step.title} className="flex flex-col gap-1.5">
            <h3 className="flex items-center gap-2 font-medium">
              <span
                className={cn(
                  'text-2xs grid size-5 shrink-0 place-items-center rounded-full',
                  step.done ? 'bg-good/15 text-good' : 'bg-raised text-muted',
                )}
              >
                {step.done ? <Check role="img" aria-label="Done" className="size-3" /> : index + 1}
              </span>
              {step.title}
            </h3>
            <p className="text-muted flex-1">{step.text}</p>
            <div className="mt-1 flex gap-2">
              {step.links.map(([label, href], place) => (
                <ButtonLink
                  key={href}
                  size="sm"
                  href={href}
                  variant={step === next && place === 0 ? 'primary' : 'secondary'}
                >
                  {label}
                </ButtonLink>
              ))}
            </div>
          </li>
        ))}
      </ol>
    </Panel>
  );
}
