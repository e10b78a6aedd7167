'use client';

import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Page } from '@/components/ui/page';
import { formatCount } from '@/lib/units';
import { AGGREGATION_CARD, messagesIn, type AggregationStory } from '@/server/services/schemas/aggregation';
import { MessagePicture } from './message-picture';
import { SideBySide } from './side-by-side';
import { SimulatedBadge } from './simulated-badge';
import { TradeOff } from './trade-off';
import { LAB_CRUMB } from './unfinished';

const formatMs = (ms: number): string => `${formatCount(Math.round(ms))} ms`;

export function AggregationScreen(): ReactNode {
  const query = useQuery(api.lab.aggregation.queryOptions());
  return (
    <Page title={AGGREGATION_CARD.title} parent={LAB_CRUMB} aside={<SimulatedBadge seed={query.data?.seed} />}>
      <QueryView query={query} placeholderClass="h-72">
        {(story) => <Story story={story} />}
      </QueryView>
    </Page>
  );
}

function Story({ story }: { story: AggregationStory }): ReactNode {
  const room = messagesIn(story.sides[0].total);
  return (
    <>
      <SideBySide
        film={story}
        picture={(side, { second }) => (
          <MessagePicture
            label={AGGREGATION_CARD.labels[side]}
            tally={story.sides[side].frames[second] ?? story.sides[side].total}
            room={room}
          />
        )}
      />
      <DelayTradeOff story={story} />
    </>
  );
}

function DelayTradeOff({ story: { trials, sides, verdict } }: { story: AggregationStory }): ReactNode {
  const rows = trials.map(({ maxDelayMs, total, meanWaitMs, longestWaitMs }) => {
    const savedPct = Math.round(100 * (1 - messagesIn(total) / messagesIn(sides[0].total)));
    return {
      name: maxDelayMs === null ? 'Off' : formatMs(maxDelayMs),
      isShipped: maxDelayMs === sides[1].maxDelayMs,
      cells: [formatCount(messagesIn(total)), `${savedPct}%`, formatMs(meanWaitMs), formatMs(longestWaitMs)],
    };
  });
  const headings = ['Messages', 'Saved', 'Mean wait', 'Longest wait'];
  return <TradeOff verdict={verdict} setting="Delay limit" headings={headings} rows={rows} />;
}
