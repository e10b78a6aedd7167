import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@/lib/input-error';
import { SECOND_MS } from '@/lib/time';
import { listInWords } from '@/lib/units';
import type { Feed as FeedRow } from '@/server/db/generated/client';
import { fromJson } from '@/server/db/json';
import type { AuditedChange } from '@/server/services/audit';
import type { FeedInput, FeedProgress, FeedSettings, FeedStatus } from '@/server/services/schemas/feeds';

export interface Feed {
  readonly name: string;
  readonly settings: FeedSettings;
  /** The Authorization header. */
  readonly secret: string | null;
  readonly failures: number;
  readonly progress: FeedProgress;
}

export const UNPOLLED: FeedProgress = { polledAt: null, measuredAt: null, cells: 0, problems: [], lastError: null };

const SETTING_NAMES: Record<keyof FeedSettings, string> = {
  kind: 'kind',
  url: 'address',
  intervalSeconds: 'interval',
  periodSeconds: 'measuring period',
  cellLabels: 'cell labels',
  queries: 'queries',
  timeQuery: 'time query',
  discover: 'adding of cells',
};

export function feedIn(row: FeedRow): Feed {
  return { ...row, settings: fromJson<FeedSettings>(row.settings), progress: fromJson<FeedProgress>(row.progress) };
}

/** Stored credentials go only to the address that they were given for. */
export function secretFor({ url, credentials }: FeedInput, before: Feed | undefined): string | null {
  if (credentials === null) return null;
  if (credentials?.kind === 'bearer') return `Bearer ${credentials.token}`;
  if (credentials) return `Basic ${Buffer.from(`${credentials.user}:${credentials.password}`).toString('base64')}`;
  if (!before?.secret || before.settings.url === url) return before?.secret ?? null;
  throw InputError.of([{ field: 'credentials', message: 'must be given again, or removed, for a new address' }]);
}

export function statusOf(feed: Feed, time: { now: number; silentAfterMs: number }): FeedStatus {
  const { name, settings, progress } = feed;
  return { name, state: stateOf(feed, time), ...progress, settings, credentials: credentialsOf(feed) };
}

function stateOf(
  { failures, progress, settings }: Feed,
  { now, silentAfterMs }: Parameters<typeof statusOf>[1],
): FeedStatus['state'] {
  if (failures > 0) return 'failing';
  if (progress.polledAt === null) return 'starting';
  // A sample arrives some time after its period has ended, and the next a period after that.
  const staleAfterMs = Math.max(silentAfterMs, 2 * settings.periodSeconds * SECOND_MS);
  if (progress.measuredAt === null || now - Date.parse(progress.measuredAt) > staleAfterMs) return 'stale';
  return progress.problems.length > 0 ? 'incomplete' : 'working';
}

function credentialsOf({ secret }: Feed): FeedStatus['credentials'] {
  return secret === null ? null : secret.startsWith('Basic') ? 'basic' : 'bearer';
}

/** Nothing for a feed that is sent again as it is. */
export function describeSave(before: Feed | undefined, after: Feed): AuditedChange[] {
  const entry = { target: after.name, after: withoutSecret(after) };
  if (!before) return [{ ...entry, action: 'feed.add', summary: 'Added the feed.' }];
  const changed = (Object.keys(SETTING_NAMES) as (keyof FeedSettings)[])
    .filter((key) => !isDeepStrictEqual(before.settings[key], after.settings[key]))
    .map((key) => SETTING_NAMES[key])
    .concat(before.secret === after.secret ? [] : ['credentials']);
  if (changed.length === 0) return [];
  return [
    { ...entry, action: 'feed.edit', summary: `Changed its ${listInWords(changed)}.`, before: withoutSecret(before) },
  ];
}

export function describeRemoval(feed: Feed): AuditedChange {
  return { action: 'feed.remove', target: feed.name, summary: 'Removed the feed.', before: withoutSecret(feed) };
}

/** A gateway may take a key in its path, so only the host is recorded. */
function withoutSecret(feed: Feed): object {
  const { url, ...rest } = feed.settings;
  return { host: new URL(url).origin, ...rest, credentials: credentialsOf(feed) };
}
