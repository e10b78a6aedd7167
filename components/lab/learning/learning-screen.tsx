'use client';

import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Page } from '@/components/ui/page';
import { formatCount } from '@/lib/units';
import { LEARNING_CARD, type LearningStory, shareOf } from '@/server/services/schemas/learning-story';
import { SideBySide, UserPlaneNote } from '../side-by-side';
import { TradeOff } from '../trade-off';
import { LAB_CRUMB } from '../unfinished';
import { BearerPicture } from './bearer-picture';

export function LearningScreen(): ReactNode {
  const query = useQuery(api.lab.learning.queryOptions());
  return (
    <Page title={LEARNING_CARD.title} parent={LAB_CRUMB} aside={<UserPlaneNote seed={query.data?.seed} />}>
      <QueryView query={query} placeholderClass="h-72">
        {(story) => <Story story={story} />}
      </QueryView>
    </Page>
  );
}

function Story({ story }: { story: LearningStory }): ReactNode {
  return (
    <>
      <SideBySide
        film={story}
        picture={(side, playback) => (
          <BearerPicture
            label={LEARNING_CARD.labels[side]}
            side={story.sides[side]}
            slots={story.slots}
            playback={playback}
          />
        )}
      />
      <TradeOff
        verdict={story.verdict}
        setting="Learning"
        headings={['On their own bearer', 'Browsing caught too', 'Merges', 'Filter changes']}
        rows={story.scores.map(({ slots, right, missed, stray, ordinary, merges, changes }) => ({
          name: slots === null ? 'Off' : `${slots} slots`,
          isShipped: slots === story.slots,
          cells: [shareOf(right, missed), shareOf(stray, ordinary), formatCount(merges), formatCount(changes)],
        }))}
      />
    </>
  );
}
