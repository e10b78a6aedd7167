import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { HoldButton, useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useLiveQuery } from '@/components/live/use-live-query';
import { ButtonLink } from '@/components/ui/button';
import { Page } from '@/components/ui/page';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { formatCount, plural } from '@/lib/units';
import { Ladder } from './ladder';
import { MessageView, useOpenMessage } from './message-view';
import { EVERY_SECOND, ExportButton } from './parts';

const HEIGHT = 'max-lg:max-h-[70dvh] lg:h-[calc(100dvh-9rem)]';

export function LadderScreen({ ueRef }: { ueRef: string }): ReactNode {
  const hold = useHold();
  const [openId, open] = useOpenMessage();
  const subscriber = useQuery(api.subscribers.get.queryOptions({ ueRef })).data;
  const query = useLiveQuery(api.signalling.messages.queryOptions({ ueRef, limit: 200 }), {
    ...EVERY_SECOND,
    held: hold.paused,
  });
  const { items = [], total = 0, keptSince } = query.data ?? {};
  const hint = keptSince !== undefined && (
    <>
      {items.length < total && `The last ${formatCount(items.length)} of `}
      {plural(total, 'message')} since <Time at={keptSince} />
    </>
  );
  const actions = (
    <>
      <ButtonLink href={routes.subscriber(ueRef)}>Sessions of this UE</ButtonLink>
      {total > 0 && <ExportButton filter={{ ueRef }} />}
    </>
  );
  return (
    <Page
      title={<span className="tabular-nums">{subscriber?.ue ?? 'Subscriber'}</span>}
      parent={{ href: routes.signalling(), label: 'Signalling' }}
      actions={actions}
    >
      <div className="grid gap-3 lg:grid-cols-[minmax(0,1fr)_23rem] 2xl:grid-cols-[minmax(0,1fr)_34rem]">
        <Panel title="Ladder" hint={hint} actions={<HoldButton hold={hold} what="the ladder" />} className={HEIGHT}>
          <QueryView query={query}>
            {() =>
              items.length === 0 ? (
                <EmptyState title="No recent message is about this UE">
                  Only the latest messages are kept, in memory. New ones appear here as they pass.
                </EmptyState>
              ) : (
                <Ladder messages={items.toReversed()} openId={openId} onOpen={open} />
              )
            }
          </QueryView>
        </Panel>
        <Panel title="Message" className={HEIGHT}>
          {openId === null ? (
            <EmptyState title="Nothing chosen">Choose an arrow to read its AVPs.</EmptyState>
          ) : (
            <div role="group" aria-label="AVPs" tabIndex={0} className="overflow-y-auto px-4 pb-4 -outline-offset-2">
              <MessageView id={openId} />
            </div>
          )}
        </Panel>
      </div>
    </Page>
  );
}
