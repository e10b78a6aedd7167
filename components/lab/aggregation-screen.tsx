'use client';

import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { cn } from '@/components/ui/cn';
import { Page } from '@/components/ui/page';
import { Panel } from '@/components/ui/panel';
import { Th } from '@/components/ui/table';
import { formatCount } from '@/lib/units';
import { AGGREGATION_CARD, messagesIn, type AggregationStory } from '@/server/services/schemas/aggregation';
import { mapPair } from '@/server/services/schemas/lab';
import { MessagePicture } from './message-picture';
import { CaptionNote, Timeline } from './player';
import { SimulatedBadge } from './simulated-badge';
import { LAB_CRUMB } from './unfinished';
import { usePlayback } from './use-playback';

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
  const playback = usePlayback(story);
  const room = messagesIn(story.sides[0].total);
  return (
    <>
      <CaptionNote caption={playback.caption} />
      <div className="grid grid-cols-2 gap-2 sm:gap-3">
        {mapPair(story.sides, ({ frames, total }, side) => (
          <MessagePicture
            key={side}
            label={AGGREGATION_CARD.labels[side]}
            tally={frames[playback.second] ?? total}
            room={room}
          />
        ))}
      </div>
      <Timeline film={story} playback={playback} />
      <TradeOff story={story} />
    </>
  );
}

function TradeOff({ story: { trials, sides, verdict } }: { story: AggregationStory }): ReactNode {
  return (
    <Panel title="The gain and its cost" hint={verdict}>
      <table aria-label="The gain and its cost" className="w-full">
        <thead>
          <tr>
            <Th>Delay limit</Th>
            {['Messages', 'Saved', 'Mean wait', 'Longest wait'].map((heading) => (
              <Th key={heading} numeric>
                {heading}
              </Th>
            ))}
          </tr>
        </thead>
        <tbody>
          {trials.map(({ maxDelayMs, total, meanWaitMs, longestWaitMs }) => {
            const isShipped = maxDelayMs === sides[1].maxDelayMs;
            const savedPct = Math.round(100 * (1 - messagesIn(total) / messagesIn(sides[0].total)));
            const cells = [
              formatCount(messagesIn(total)),
              `${savedPct}%`,
              formatMs(meanWaitMs),
              formatMs(longestWaitMs),
            ];
            return (
              <tr key={String(maxDelayMs)} className={cn('border-t', isShipped && 'bg-raised/60 font-semibold')}>
                <th scope="row" className="py-2 pl-4 text-left font-medium whitespace-nowrap">
                  {maxDelayMs === null ? 'Off' : formatMs(maxDelayMs)}
                  {isShipped && <span className="text-faint font-normal max-sm:hidden"> as shipped</span>}
                </th>
                {cells.map((text, column) => (
                  <td key={column} className="px-2 text-right whitespace-nowrap tabular-nums last:pr-4">
                    {text}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </Panel>
  );
}
