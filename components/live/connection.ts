import { useSyncExternalStore } from 'react';
import { leaveIfSignedOut } from '@/components/accounts/auth';
import { HEARTBEAT_MS } from '@/server/services/schemas/live';
import type { Pulse } from '@/server/services/status';
import { client, queryClient, statusOf } from './api';

const LOST_AFTER_MS = 3 * HEARTBEAT_MS;
const WATCH_INTERVAL_MS = 1_000;

export interface Connection {
  readonly state: 'connecting' | 'live' | 'lost';
  /** The last one heard, however long ago. */
  readonly pulse: Pulse | undefined;
  /** While it is lost, what a server that is there but not ready says of itself. */
  readonly excuse?: string | undefined;
  /** The server's time, to the second. Ages use it, so a wrong clock on this machine cannot skew them. */
  readonly now: number;
}

const UNCONNECTED: Connection = { state: 'connecting', pulse: undefined, now: 0 };
let connection = UNCONNECTED;
const listeners = new Set<() => void>();

export function currentConnection(): Connection {
  return connection;
}

export function onConnectionChange(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** `select` must give a primitive or a stable object: the component is drawn again only when that changes. */
export function useConnection<Selected>(select: (connection: Connection) => Selected): Selected {
  return useSyncExternalStore(
    onConnectionChange,
    () => select(connection),
    () => select(UNCONNECTED),
  );
}

export function useIsSimulated(): boolean {
  return useConnection(({ pulse }) => Boolean(pulse?.demo));
}

async function askWhy(): Promise<string | undefined> {
  try {
    const answer = await fetch('/readyz', { signal: AbortSignal.timeout(HEARTBEAT_MS) });
    return ((await answer.json()) as { detail?: string }).detail;
  } catch {
    return undefined;
  }
}

/** Keeps the tab's one subscription alive until the result is called. */
export function connect(): () => void {
  let subscription: { unsubscribe(): void } | undefined;
  let heardAt = 0;
  let attemptedAt = 0;
  let serverLeadMs = Date.now() - performance.now();

  const publish = (change: Partial<Connection>): void => {
    connection = { ...connection, ...change, now: Math.floor((performance.now() + serverLeadMs) / 1_000) * 1_000 };
    for (const listener of [...listeners]) listener();
  };
  const hangUp = (): void => {
    subscription?.unsubscribe();
    subscription = undefined;
  };
  const lose = (): void => {
    hangUp();
    publish({ state: 'lost' });
    void askWhy().then((excuse) => connection.state === 'lost' && publish({ excuse }));
  };
  // The account has changed or the sign-in has ended. Neither is an outage, and `watch` dials again.
  const refused = (): void => {
    hangUp();
    void leaveIfSignedOut();
  };
  const dial = (): void => {
    attemptedAt = performance.now();
    subscription = client.pulse.subscribe(undefined, {
      onData: (pulse) => {
        heardAt = performance.now();
        serverLeadMs = pulse.now - heardAt;
        const { id, role } = connection.pulse?.actor ?? pulse.actor;
        publish({ state: 'live', pulse, excuse: undefined });
        // What was fetched for another role may hold too much, or too little.
        if (id !== pulse.actor.id || role !== pulse.actor.role) void queryClient.resetQueries();
      },
      onError: (error) => (statusOf(error) === 401 ? refused() : lose()),
      onConnectionStateChange: ({ error }) => error && statusOf(error) !== 401 && lose(),
    });
  };
  const watch = (): void => {
    // A browser allows six connections to a server, so hidden tabs give theirs up.
    if (document.hidden) return hangUp();
    if (subscription && performance.now() - Math.max(heardAt, attemptedAt) > LOST_AFTER_MS) lose();
    if (!subscription) dial();
    publish({});
  };

  watch();
  const timer = setInterval(watch, WATCH_INTERVAL_MS);
  document.addEventListener('visibilitychange', watch);
  return () => {
    clearInterval(timer);
    document.removeEventListener('visibilitychange', watch);
    hangUp();
  };
}
