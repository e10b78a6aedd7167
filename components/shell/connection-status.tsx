import type { ReactNode } from 'react';
import { NetworkNotices } from '@/components/controls/network-notices';
import { useConnection } from '@/components/live/connection';
import { Age } from '@/components/live/time';
import { cn } from '@/components/ui/cn';
import { Notice } from '@/components/ui/states';
import type { OutageCause } from '@/server/runtime';

const STATES = {
  connecting: { label: 'Connecting', dot: 'bg-faint' },
  live: { label: 'Live', dot: 'bg-good' },
  lost: { label: 'Offline', dot: 'bg-danger' },
};

export const OUTAGES: Record<OutageCause, { what: string; until: string }> = {
  unreachable: { what: 'The server cannot use its database', until: 'will recover by itself' },
  full: { what: "The database's disk is full", until: 'will recover by itself once there is room' },
  refused: { what: 'The database turns writes down', until: 'keeps trying. Its log has the reason' },
};

export function ConnectionDot(): ReactNode {
  const { label, dot } = STATES[useConnection(({ state }) => state)];
  return (
    <span role="status" aria-label="Connection" className="text-muted flex items-center gap-2 text-xs">
      <span className={cn('size-1.5 rounded-full', dot)} /> {label}
    </span>
  );
}

export function useIsOutOfDate(): boolean {
  return useConnection(({ state, pulse }) => state === 'lost' || pulse?.runtime.state === 'recovering');
}

export function OutageNotice(): ReactNode {
  const lost = useConnection(({ state }) => state === 'lost');
  const heardAt = useConnection(({ state, pulse }) => (state === 'lost' ? pulse?.now : undefined));
  const downSince = useConnection(({ pulse }) =>
    pulse?.runtime.state === 'recovering' ? pulse.runtime.since : undefined,
  );
  const cause = useConnection(({ pulse }) => (pulse?.runtime.state === 'recovering' ? pulse.runtime.cause : undefined));
  const excuse = useConnection((connection) => connection.excuse);
  if (lost) {
    return (
      <Notice tone="danger" className="mb-3">
        <strong className="font-semibold">No connection to the server.</strong> {excuse}{' '}
        {heardAt !== undefined && (
          <span aria-live="off">
            What you see is <Age since={heardAt} /> old.{' '}
          </span>
        )}
        Reconnecting by itself.
      </Notice>
    );
  }
  if (downSince === undefined || !cause) return <NetworkNotices />;
  return (
    <Notice tone="danger" className="mb-3">
      <strong className="font-semibold">{OUTAGES[cause].what}.</strong>{' '}
      <span aria-live="off">
        Nothing has been stored for <Age since={downSince} />.
      </span>{' '}
      The server takes no commands meanwhile, and {OUTAGES[cause].until}.
    </Notice>
  );
}
