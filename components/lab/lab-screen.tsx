'use client';

import { useQuery } from '@tanstack/react-query';
import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useHasRole } from '@/components/live/use-role';
import { Link } from '@/components/ui/link';
import { Page } from '@/components/ui/page';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { WhatIfCard } from '@/components/what-if/what-if-card';
import type { RunSummary } from '@/server/services/lab/store';
import { isStoryId, STORY_CARDS, STORY_IDS } from '@/server/services/schemas/lab';
import { CARDS } from './cards';
import { RunForm } from './run-form';
import { SimulatedBadge } from './simulated-badge';
import { StoryEmblem } from './story-emblem';

export function LabScreen(): ReactNode {
  const mayRun = useHasRole('operator');
  const runs = useQuery(api.lab.list.queryOptions());
  const aside = (
    <>
      <SimulatedBadge /> One story, two policies, side by side. The live network is never touched.
    </>
  );
  return (
    <Page title="Lab" aside={aside}>
      <ul aria-label="Stories" className="grid gap-3 sm:grid-cols-2 xl:grid-cols-3">
        {STORY_IDS.map((story) => (
          <StoryLink key={story} story={story} />
        ))}
        <StoryLink story="aggregation" />
        <StoryLink story="learning" />
        <StoryLink story="fallback" />
      </ul>
      <WhatIfCard />
      {mayRun && <RunForm />}
      <Panel title="Recent runs">
        <QueryView query={runs}>
          {(list) =>
            list.length === 0 ? (
              <EmptyState title="Nothing has been run yet">Open one of the stories above.</EmptyState>
            ) : (
              <ol>
                {list.map((run) => (
                  <RunLink key={run.id} run={run} />
                ))}
              </ol>
            )
          }
        </QueryView>
      </Panel>
    </Page>
  );
}

function StoryLink({ story }: { story: keyof typeof CARDS }): ReactNode {
  const { title, question, labels } = CARDS[story];
  return (
    <li className="grid">
      <Link
        href={routes.labRun(story)}
        className="bg-surface hover:border-accent flex flex-col rounded-lg border transition-colors"
      >
        <StoryEmblem story={story} />
        <div className="flex flex-1 flex-col gap-1 px-4 py-3">
          <h2 className="text-base font-semibold tracking-tight">{title}</h2>
          <p className="text-muted">{question}</p>
          <p className="text-faint mt-auto flex items-center justify-between gap-3 pt-2 text-xs">
            {labels.join(' · ')}
            <span className="text-accent flex items-center gap-1 font-medium">
              <Play aria-hidden className="size-3" /> Watch
            </span>
          </p>
        </div>
      </Link>
    </li>
  );
}

function RunLink({ run: { id, story, seed, labels, verdict, author, createdAt } }: { run: RunSummary }): ReactNode {
  return (
    <li className="border-t">
      <Link href={routes.labRun(id)} className="hover:bg-raised/60 block px-4 py-2 -outline-offset-2">
        <span className="flex flex-wrap items-baseline gap-x-2.5">
          <b className="font-medium">{isStoryId(story) ? STORY_CARDS[story].title : story}</b>
          <span className="text-muted wrap-anywhere">{labels.join(' · ')}</span>
          <span className="text-faint text-xs sm:ml-auto">
            Seed {seed}, by {author}, <Time at={createdAt} />
          </span>
        </span>
        <span className="text-faint block text-xs">{verdict}</span>
      </Link>
    </li>
  );
}
