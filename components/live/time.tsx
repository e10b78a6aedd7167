import type { ReactNode } from 'react';
import { formatDuration } from '@/lib/time';
import { useConnection } from './connection';

const clock = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });
const day = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });
const full = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'long' });

export function formatTimeOfDay(at: number): string {
  return clock.format(at);
}

export function formatFullTime(at: number): string {
  return full.format(at);
}

/** How long ago, as "45 s". It counts up by itself. */
export function Age({ since }: { since: number }): ReactNode {
  return useConnection(({ now }) => formatDuration(now - since));
}

/** The time of day in the browser's zone, with the date unless that is today. */
export function Time({ at }: { at: number }): ReactNode {
  const today = useConnection(({ now }) => day.format(now));
  return (
    <time dateTime={new Date(at).toISOString()} title={formatFullTime(at)} className="tabular-nums">
      {day.format(at) === today ? clock.format(at) : `${day.format(at)} ${clock.format(at)}`}
    </time>
  );
}
