import type { ReactNode } from 'react';
import { formatDuration, MINUTE_MS } from '@/lib/time';
import { useConnection } from './connection';

const QUARTER_HOUR_MS = 15 * MINUTE_MS;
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
  // Every zone's midnight falls on a quarter of an hour, and a list has hundreds of these to keep current.
  const today = day.format(useConnection(({ now }) => now - (now % QUARTER_HOUR_MS)));
  return (
    <time dateTime={new Date(at).toISOString()} title={formatFullTime(at)} className="tabular-nums">
      {day.format(at) === today ? clock.format(at) : `${day.format(at)} ${clock.format(at)}`}
    </time>
  );
}
