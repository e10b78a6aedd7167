import type { inferInput } from '@trpc/tanstack-react-query';
import type { ReactNode } from 'react';
import { CriticalBadge } from '@/components/domain/qos';
import { api } from '@/components/live/api';
import { HoldButton, useHeldValue, useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useLiveQuery } from '@/components/live/use-live-query';
import { ButtonLink } from '@/components/ui/button';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import type { ActionStatus } from '@/server/services/schemas/diameter';
import { useEnforcement } from './enforcement';
import { isCriticalLoss, outcomeInWords, OutcomeMark, type DecisionItem } from './outcome';
import { useOpenDecision } from './selection';

interface DecisionFeedProps {
  title: string;
  filter: inferInput<typeof api.history.decisions>;
  moreHref: string;
  empty: { title: string; hint: string };
  className?: string;
}

/** The newest decisions. It fills the height that its neighbours give it, and scrolls. */
export function DecisionFeed({ title, filter, moreHref, empty, className }: DecisionFeedProps): ReactNode {
  const hold = useHold();
  const query = useLiveQuery(api.history.decisions.queryOptions({ limit: 25, ...filter }), {
    on: 'decisions',
    restMs: 300,
    held: hold.held,
  });
  const actions = (
    <>
      <HoldButton hold={hold} what={title.toLowerCase()} />
      <ButtonLink variant="ghost" size="sm" href={moreHref} className="-mr-2 -ml-1">
        See all
      </ButtonLink>
    </>
  );
  return (
    <Panel title={title} actions={actions} className={className}>
      <div className="flex min-h-72 flex-1 basis-0 flex-col overflow-y-auto rounded-b-lg" {...hold.area}>
        <QueryView query={query}>
          {({ items }) =>
            items.length === 0 ? (
              <EmptyState title={empty.title}>{empty.hint}</EmptyState>
            ) : (
              <Entries items={items} held={hold.held} showCell={filter.cell === undefined} />
            )
          }
        </QueryView>
      </div>
    </Panel>
  );
}

/** An answer that was on its way when the hold began must not move the list either. */
function Entries({ items, held, showCell }: { items: DecisionItem[]; held: boolean; showCell: boolean }): ReactNode {
  const shown = useHeldValue(items, held);
  const enforcementOf = useEnforcement(shown);
  return (
    <ul>
      {shown.map((decision) => (
        <FeedEntry
          key={decision.id}
          decision={decision}
          atGateway={enforcementOf(decision.id)?.status}
          showCell={showCell}
        />
      ))}
    </ul>
  );
}

interface FeedEntryProps {
  decision: DecisionItem;
  atGateway: ActionStatus | undefined;
  showCell: boolean;
}

function FeedEntry({ decision, atGateway, showCell }: FeedEntryProps): ReactNode {
  const [, open] = useOpenDecision();
  const { id, at, cell, subject } = decision;
  return (
    <li className="border-t">
      <button
        type="button"
        onClick={() => open(id)}
        className="hover:bg-raised/60 flex w-full items-center gap-2.5 px-4 py-1.5 text-left -outline-offset-2"
      >
        <OutcomeMark decision={decision} />
        <span className="min-w-0 flex-1">
          <span className="flex items-center gap-2">
            <span className="truncate font-medium">{subject.service}</span>
            {isCriticalLoss(decision) && <CriticalBadge lost />}
            <span className="text-faint ml-auto shrink-0 text-xs">
              <Time at={at} />
            </span>
          </span>
          <span className="text-faint block truncate text-xs">
            {showCell && `${cell} · `}
            {outcomeInWords(decision, atGateway)} · ARP {subject.arp.level}
          </span>
        </span>
      </button>
    </li>
  );
}
