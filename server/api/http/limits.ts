import { MINUTE_MS, SECOND_MS } from '@/lib/time';

// docs/running.md states these.

export const MAX_BODY_MIB = 16;
export const MAX_NESTING = 32;

export const HEADERS_WITHIN_MS = 20 * SECOND_MS;
export const BODY_WITHIN_MS = 60 * SECOND_MS;
/** Long enough for the largest upload over a slow link. */
export const UPLOAD_WITHIN_MS = 15 * MINUTE_MS;

export interface CallerLimits {
  /** Requests a second from one caller, and how many may come at once after a lull. */
  readonly rates: Record<'commands' | 'other', { readonly perSecond: number; readonly burst: number }>;
  readonly subscriptionsPerCaller: number;
  readonly subscriptions: number;
}

export const CALLER_LIMITS: CallerLimits = {
  rates: { commands: { perSecond: 10_000, burst: 20_000 }, other: { perSecond: 500, burst: 2_000 } },
  subscriptionsPerCaller: 100,
  subscriptions: 1_000,
};
