import { formatDuration, SECOND_MS } from '@/lib/time';
import {
  LOADS,
  QUANTITIES,
  unitsOf,
  type FeedInput,
  type FeedStatus,
  type Quantity,
  type Unit,
} from '@/server/services/schemas/feeds';

export interface QueryForm {
  readonly query: string;
  readonly unit?: Unit | undefined;
}

/** A feed as it is typed. */
export interface FeedForm {
  readonly name: string;
  readonly url: string;
  readonly signIn: 'none' | 'bearer' | 'basic';
  readonly user: string;
  /** The token or the password. */
  readonly secret: string;
  readonly intervalSeconds: number;
  readonly periodSeconds: number;
  readonly cellLabels: string;
  /** Those that are on show. A blank one is left out when the feed is saved. */
  readonly queries: Partial<Record<Quantity, QueryForm>>;
  readonly timeQuery: string;
  readonly discover: boolean;
}

export function blankQuery(quantity: Quantity): QueryForm {
  return { query: '', unit: unitsOf(quantity)[0] };
}

export function formOf(feed: FeedStatus | undefined): FeedForm {
  const settings = feed?.settings;
  return {
    name: feed?.name ?? '',
    url: settings?.url ?? '',
    signIn: feed?.credentials ?? 'none',
    user: '',
    secret: '',
    intervalSeconds: settings?.intervalSeconds ?? 15,
    periodSeconds: settings?.periodSeconds ?? 900,
    cellLabels: settings?.cellLabels.join(', ') ?? 'cell',
    queries: { ...Object.fromEntries(LOADS.map((load) => [load, blankQuery(load)])), ...settings?.queries },
    timeQuery: settings?.timeQuery ?? '',
    discover: settings?.discover ?? true,
  };
}

/** Whether the stored credentials would serve, if no new ones are typed. */
export function mayKeepCredentials(form: FeedForm, feed: FeedStatus | undefined): boolean {
  return form.signIn === feed?.credentials && form.url.trim() === feed.settings?.url;
}

export function inputOf(form: FeedForm, feed: FeedStatus | undefined): FeedInput {
  const { url, intervalSeconds, periodSeconds, discover } = form;
  const given = QUANTITIES.filter((quantity) => form.queries[quantity]?.query.trim());
  return {
    kind: 'prometheus',
    url,
    credentials: credentialsIn(form, feed),
    intervalSeconds,
    periodSeconds,
    cellLabels: form.cellLabels.split(/[\s,]+/).filter(Boolean),
    queries: Object.fromEntries(given.map((quantity) => [quantity, form.queries[quantity]])),
    timeQuery: form.timeQuery.trim() || undefined,
    discover,
  };
}

function credentialsIn(form: FeedForm, feed: FeedStatus | undefined): FeedInput['credentials'] {
  const { signIn, user, secret } = form;
  if (signIn === 'none') return null;
  if (mayKeepCredentials(form, feed) && !secret && !user) return undefined;
  return signIn === 'bearer' ? { kind: signIn, token: secret } : { kind: signIn, user, password: secret };
}

/** Never rounded, so that 90 s is not shown as a minute. */
export function spellSeconds(seconds: number): string {
  return seconds % 60 === 0 ? formatDuration(seconds * SECOND_MS) : `${seconds} s`;
}
