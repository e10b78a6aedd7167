'use client';

import { ArrowLeftRight, Siren } from 'lucide-react';
import type { ReactNode } from 'react';
import { Preemption } from '@/components/controls/preempt-button';
import { DecisionFeed } from '@/components/decisions/decision-feed';
import { useControlsDemo, useEmergencyCall } from '@/components/demo/use-demo-actions';
import { AccessBadge } from '@/components/domain/access';
import { LevelBadge } from '@/components/domain/level';
import { CellLink, PolicyLink } from '@/components/domain/links';
import { routes } from '@/components/domain/routes';
import { Term } from '@/components/domain/term';
import { api } from '@/components/live/api';
import { useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { UeActionsPanel } from '@/components/signalling/actions-panel';
import { Button, ButtonLink } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Stat } from '@/components/ui/figures';
import { Page } from '@/components/ui/page';
import { Card } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { decisionKindSchema } from '@/server/services/schemas/history';
import { SessionPanel, type Attachment } from './session-panel';

const NO_HISTORY = {
  title: 'Nothing on record',
  hint: 'Drops, refusals, and shared or critical admissions appear here.',
};

export function SubscriberScreen({ ueRef }: { ueRef: string }): ReactNode {
  const hold = useHold();
  const query = useLiveQuery(api.subscribers.get.queryOptions({ ueRef }), { on: 'network', held: hold.held });
  const call = useEmergencyCall();
  const emergencyCall = useControlsDemo() && query.data?.attachment && (
    <Button disabled={call.isPending} onClick={() => call.mutate({ ueRef })}>
      <Siren /> Emergency call from this UE
    </Button>
  );
  const actions = (
    <>
      {query.data?.signalling && (
        <ButtonLink href={routes.signalling({ ue: ueRef })}>
          <ArrowLeftRight /> Message ladder
        </ButtonLink>
      )}
      {emergencyCall}
    </>
  );
  return (
    <Page
      title={<span className="tabular-nums">{query.data?.ue ?? 'Subscriber'}</span>}
      parent={{ href: routes.sessions(), label: 'Sessions' }}
      {...(hold.held && { aside: <span className="text-warning text-xs">Held while you point at it</span> })}
      actions={actions}
    >
      <QueryView query={query} placeholderClass="h-[70dvh] p-0">
        {({ attachment }) => (
          <div className="grid gap-3 xl:grid-cols-[minmax(0,1fr)_20rem] 2xl:grid-cols-[minmax(0,1fr)_25rem]">
            <div className="flex min-w-0 flex-col gap-3">
              {attachment ? (
                <>
                  <Whereabouts attachment={attachment} />
                  <Preemption allowed={!attachment.observing}>
                    <div className="flex flex-col gap-3" {...hold.area}>
                      {attachment.sessions.map((session) => (
                        <SessionPanel
                          key={session.bearers[0]?.serial}
                          ueRef={ueRef}
                          session={session}
                          qciTable={attachment.qciTable}
                        />
                      ))}
                    </div>
                  </Preemption>
                </>
              ) : (
                <Card className="flex flex-1">
                  <EmptyState title="No session now">
                    This UE has left, or lost its last session. It shows here again when it attaches.
                  </EmptyState>
                </Card>
              )}
              <UeActionsPanel ueRef={ueRef} />
            </div>
            <DecisionFeed
              title="History"
              filter={{ ueRef, kinds: decisionKindSchema.options }}
              moreHref={routes.drops({ ue: ueRef, range: '30d' })}
              empty={NO_HISTORY}
            />
          </div>
        )}
      </QueryView>
    </Page>
  );
}

function Whereabouts({ attachment }: { attachment: Attachment }): ReactNode {
  return (
    <div className="grid grid-cols-2 gap-3 md:grid-cols-[1.4fr_1fr_1fr]">
      <Stat
        label="Cell"
        value={
          <span className="flex items-center gap-2 text-xl leading-8 normal-nums">
            <CellLink cell={attachment.cell} /> <AccessBadge access={attachment.access} />{' '}
            {attachment.level > 0 && <LevelBadge level={attachment.level} />}
          </span>
        }
        note={
          <>
            Policy <PolicyLink policy={attachment.policyRef} />
          </>
        }
        className="max-md:col-span-full"
      />
      <Slots label={<Term name="Bearer">Bearer slots</Term>} {...attachment.slots} />
      <Slots label={<Term name="UM">UM slots</Term>} {...attachment.umSlots} />
    </div>
  );
}

function Slots({ label, used, limit }: { label: ReactNode; used: number; limit: number }): ReactNode {
  const pips = (
    <span aria-hidden className="flex h-4 items-center gap-1">
      {Array.from({ length: Math.max(used, limit) }, (_, index) => (
        <span key={index} className={cn('h-1.5 flex-1 rounded-full', index < used ? 'bg-muted' : 'bg-line')} />
      ))}
    </span>
  );
  return <Stat label={label} value={`${used} of ${limit}`} note={pips} />;
}
