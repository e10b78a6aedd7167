'use client';

import { Settings } from 'lucide-react';
import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { ButtonLink } from '@/components/ui/button';
import { Stat } from '@/components/ui/figures';
import { Page } from '@/components/ui/page';
import { Card } from '@/components/ui/panel';
import { EmptyState, Notice } from '@/components/ui/states';
import { formatCount, plural } from '@/lib/units';
import { ActionsPanel } from './actions-panel';
import { LadderScreen } from './ladder-screen';
import { MessagesPanel } from './messages-panel';
import { NpPanel } from './np-panel';
import { EVERY_SECOND, formatRatio, messagesIn, type Status } from './parts';
import { PeersPanel } from './peers-panel';
import { TrafficPanel } from './traffic-panel';

const RATE_SECONDS = 10;
const COLUMNS = 'grid gap-3 xl:grid-cols-[minmax(0,1fr)_21rem] 2xl:grid-cols-[minmax(0,1fr)_28rem]';

export function SignallingScreen(): ReactNode {
  const [ueRef] = useQueryState('ue');
  return ueRef === null ? <Overview /> : <LadderScreen key={ueRef} ueRef={ueRef} />;
}

function Overview(): ReactNode {
  const query = useLiveQuery(api.signalling.status.queryOptions(), EVERY_SECOND);
  const { originHost, listening } = query.data ?? {};
  const where = listening ? `listening on ${listening.address}${listening.tls ? ' with TLS' : ''}` : 'dialling only';
  const actions = useHasRole('administrator') && query.data && (
    <ButtonLink href={routes.settings('diameter')}>
      <Settings /> Diameter settings
    </ButtonLink>
  );
  return (
    <Page title="Signalling" aside={originHost && `${originHost} · ${where}`} actions={actions}>
      <QueryView query={query} placeholderClass="h-[70dvh] p-0">
        {(status) =>
          status ? (
            <>
              {status.problem && <Notice tone="danger">{status.problem}</Notice>}
              <Figures status={status} />
              <div className={COLUMNS}>
                <PeersPanel status={status} />
                <TrafficPanel status={status} />
                <MessagesPanel />
                <ActionsPanel />
              </div>
              <NpPanel np={status.np} />
            </>
          ) : (
            <SwitchedOff />
          )
        }
      </QueryView>
    </Page>
  );
}

function Figures({ status: { peers, seconds, sessions, calls, np } }: { status: Status }): ReactNode {
  const down = peers.filter(({ connected }) => !connected).length;
  const recent = seconds.slice(-RATE_SECONDS).reduce((sum, second) => sum + messagesIn(second), 0);
  const npMessages = np.nrrsSent + np.arrsSent;
  return (
    <div className="grid grid-cols-2 gap-3 lg:grid-cols-5">
      <Stat
        label="Peers connected"
        value={`${peers.length - down} of ${peers.length}`}
        note={down > 0 && `${formatCount(down)} not connected`}
        alarming={down > 0}
        className="max-lg:col-span-full"
      />
      <Stat label="Messages a second" value={formatRatio(recent / RATE_SECONDS)} note={`Over ${RATE_SECONDS} s`} />
      <Stat
        label="Error answers"
        value={formatCount(seconds.reduce((sum, { errors }) => sum + errors, 0))}
        note="In the last minute"
      />
      <Stat label="Gx sessions" value={formatCount(sessions)} note={`With ${plural(calls, 'Rx session')}`} />
      <Stat
        label="Np reports per message"
        value={npMessages > 0 ? formatRatio(np.reportsCarried / npMessages) : undefined}
        note={
          np.arrsSent > 0 && `${formatRatio((np.reportsCarried - np.nrrsSent) / np.arrsSent)} in each aggregated one`
        }
      />
    </div>
  );
}

function SwitchedOff(): ReactNode {
  const action = useHasRole('administrator') && (
    <ButtonLink variant="primary" href={routes.settings('diameter')}>
      Set up Diameter
    </ButtonLink>
  );
  return (
    <Card className="flex min-h-96">
      <EmptyState title="Diameter is off" action={action}>
        Diameter is how decisions reach a real core: Headroom acts as the PCRF on Gx and Rx, and reports congestion over
        Np. It starts once an administrator gives it a port to listen on, or a peer to dial.
      </EmptyState>
    </Card>
  );
}
