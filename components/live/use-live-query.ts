import {
  keepPreviousData,
  useQuery,
  type QueryKey,
  type UseQueryOptions,
  type UseQueryResult,
} from '@tanstack/react-query';
import { useEffect } from 'react';
import type { Topic } from '@/server/services/schemas/live';
import { currentConnection, onConnectionChange } from './connection';

/** Some answers change with time alone: a cell falls silent, a minute's drops age out. */
const MAX_AGE_MS = 5_000;

interface Liveness {
  /** Fetch again when the server says that this has changed. */
  on: Topic;
  /** But rest this long after each answer. */
  restMs?: number;
  held?: boolean;
}

/** A query that keeps itself current. While its input changes, the old answer stays on screen. */
export function useLiveQuery<Data, Failure, Key extends QueryKey>(
  options: UseQueryOptions<Data, Failure, Data, Key>,
  { on, restMs = 500, held = false }: Liveness,
): UseQueryResult<Data, Failure> {
  const query = useQuery({ placeholderData: keepPreviousData, ...options });
  const { refetch } = query;
  const active = !held && options.enabled !== false;

  useEffect(() => {
    if (!active) return;
    let seen: number | undefined;
    let fetchedAt = performance.now();
    let stopped = false;
    let resting = true;
    let timer: ReturnType<typeof setTimeout>;

    const rest = (): void => {
      timer = setTimeout(() => {
        resting = false;
        refresh();
      }, restMs);
    };
    const refresh = (): void => {
      const { state, pulse } = currentConnection();
      if (stopped || resting || state !== 'live' || document.hidden) return;
      if (pulse?.revisions[on] === seen && performance.now() - fetchedAt < MAX_AGE_MS) return;
      seen = pulse?.revisions[on];
      fetchedAt = performance.now();
      resting = true;
      void refetch({ cancelRefetch: false }).then(rest);
    };

    rest();
    const unsubscribe = onConnectionChange(refresh);
    return () => {
      stopped = true;
      clearTimeout(timer);
      unsubscribe();
    };
  }, [active, on, restMs, refetch]);

  return query;
}
