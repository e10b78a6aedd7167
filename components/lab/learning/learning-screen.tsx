'use client';

import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Page } from '@/components/ui/page';
import { formatCount } from '@/lib/units';
import { mapPair } from '@/server/services/schemas/lab';
import { LEARNING_CARD, type LearningStory, shareOf } from '@/server/services/schemas/learning-story';
import { CaptionNote, Timeline } from '../player';
import { SimulatedBadge } from '../simulated-badge';
import { TradeOff } from '../trade-off';
import { LAB_CRUMB } from '../unfinished';
import { usePlayback } from '../use-playback';
import { BearerPicture } from './bearer-picture';

export function LearningScreen(): ReactNode {
  const query = useQuery(api.lab.learning.queryOptions());
  const aside = (
    <>
      <SimulatedBadge seed={query.data?.seed} /> A model of the user plane: no traffic is forwarded.
    </>
  );
  return (
    <Page title={LEARNING_CARD.title} parent={LAB_CRUMB} aside={aside}>
      <QueryView query={query} placeholderClass="h-72">
        {(story) => <Story story={story} />}
      </QueryView>
    </Page>
  );
}

function Story({ story }: { story: LearningStory }): ReactNode {
  const playback = usePlayback(story);
  return (
    <>
      <CaptionNote caption={playback.caption} />
      <div className="grid grid-cols-2 gap-2 sm:gap-3">
        {mapPair(story.sides, (side, index) => (
          <BearerPicture
            key={index}
            label={LEARNING_CARD.labels[index]}
            side={side}
            slots={story.slots}
            playback={playback}
          />
        ))}
      </div>
      <Timeline film={story} playback={playback} />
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
