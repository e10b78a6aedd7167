'use client';

import { useQuery } from '@tanstack/react-query';
import { parseAsInteger, useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { LAB_CRUMB } from '@/components/lab/unfinished';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useHasRole } from '@/components/live/use-role';
import { Link } from '@/components/ui/link';
import { Page } from '@/components/ui/page';
import { Panel, PanelBody } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { formatCount, plural } from '@/lib/units';
import type { ListedWhatIf } from '@/server/services/lab/what-if/store';
import { WhatIfForm } from './what-if-form';
import { formatGrowth, formatSpan } from './words';

export function WhatIfScreen(): ReactNode {
  const mayRun = useHasRole('operator');
  const [importId] = useQueryState('import', parseAsInteger);
  const runs = useQuery(api.lab.whatIf.list.queryOptions());
  return (
    <Page
      title="What if"
      parent={LAB_CRUMB}
      aside="What your tables would have done with stored load. The live network is never touched."
    >
      <div className={mayRun ? 'grid items-start gap-3 lg:grid-cols-[minmax(0,30rem)_minmax(0,1fr)]' : undefined}>
        {mayRun && (
          <Panel title="Replay a period">
            <PanelBody>
              <WhatIfForm start={importId ? { period: { kind: 'import', importId } } : {}} />
            </PanelBody>
          </Panel>
        )}
        <Panel title="Recent replays">
          <QueryView query={runs}>
            {(list) =>
              list.length === 0 ? (
                <EmptyState title="Nothing has been replayed yet">
                  A replay shows the hours that each cell would have spent at each level, the busy hour, who would have
                  been dropped, and which cells run out of headroom first. {!mayRun && 'An operator can start one.'}
                </EmptyState>
              ) : (
                <ol>
                  {list.map((run) => (
                    <ReplayLink key={run.id} run={run} />
                  ))}
                </ol>
              )
            }
          </QueryView>
        </Panel>
      </div>
    </Page>
  );
}

function ReplayLink({ run }: { run: ListedWhatIf }): ReactNode {
  return (
    <li className="border-t">
      <Link
        href={routes.whatIf(run.id)}
        className="hover:bg-raised/60 grid gap-x-3 px-4 py-2 -outline-offset-2 sm:grid-cols-[1fr_auto]"
      >
        <b className="font-medium wrap-anywhere">
          {run.label} at {formatGrowth(run.growth)}
        </b>
        <span className="text-muted tabular-nums sm:text-right">
          {formatCount(run.congestedCells)} of {plural(run.cellCount, 'cell')} congested
        </span>
        <span className="text-faint text-xs wrap-anywhere">
          {run.fileName ?? `${formatSpan(run, run.timeZone)} (${run.timeZone})`}
        </span>
        <span className="text-faint text-xs sm:text-right">
          By {run.author}, <Time at={run.createdAt} />
        </span>
      </Link>
    </li>
  );
}
