'use client';

import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Page } from '@/components/ui/page';
import { formatCount } from '@/lib/units';
import { FALLBACK_CARD, type FallbackStory } from '@/server/services/schemas/fallback-story';
import { SideBySide, UserPlaneNote } from '../side-by-side';
import { TradeOff } from '../trade-off';
import { LAB_CRUMB } from '../unfinished';
import { PlacesPicture } from './places-picture';

export function FallbackScreen(): ReactNode {
  const query = useQuery(api.lab.fallback.queryOptions());
  return (
    <Page title={FALLBACK_CARD.title} parent={LAB_CRUMB} aside={<UserPlaneNote seed={query.data?.seed} />}>
      <QueryView query={query} placeholderClass="h-72">
        {(story) => <Story story={story} />}
      </QueryView>
    </Page>
  );
}

function Story({ story }: { story: FallbackStory }): ReactNode {
  return (
    <>
      <SideBySide
        film={story}
        picture={(side, { second }) => <PlacesPicture story={story} side={side} second={second} />}
      />
      <TradeOff
        verdict={story.verdict}
        setting="Fallback list"
        headings={['Guaranteed', 'Best effort', 'Turned away', 'Crowded out']}
        rows={story.scores.map(({ list, guaranteed, bestEffort, refused, crowdedOut }, index) => ({
          name: list,
          isShipped: index === story.scores.length - 1,
          cells: [guaranteed, bestEffort, refused, crowdedOut].map((count) => formatCount(count)),
        }))}
      />
    </>
  );
}
