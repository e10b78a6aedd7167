import { getConnInfo } from '@hono/node-server/conninfo';
import type { Context as Exchange } from 'hono';
import { getSignedCookie, setSignedCookie } from 'hono/cookie';
import { DAY_MS, MINUTE_MS, SECOND_MS } from '@/lib/time';
import type { Allowance } from '@/server/services/accounts/attempts';
import type { CookieSettings } from '@/server/services/accounts/logins';
import { digestOf, newId } from '@/server/services/accounts/secrets';

export const ATTEMPT_WINDOW_MS = 5 * MINUTE_MS;
export const FAILURES_PER_ACCOUNT = 5;
const FAILURES_PER_SOURCE = 50;
const BROWSER_KNOWN_FOR_MS = 365 * DAY_MS;

/**
 * Strangers share an allowance per account, which no header affects, and have one per source against trying many
 * accounts. A browser that has signed in to the account before has its own instead, so strangers cannot lock it out.
 */
export async function allowancesFor(
  c: Exchange,
  email: string,
  { cookie, behindProxy }: { cookie: CookieSettings; behindProxy: boolean },
): Promise<Allowance[]> {
  const mark = await getSignedCookie(c, cookie.secret, markName(cookie, email));
  if (mark && mark.startsWith(digestOf(email))) return [{ key: `browser ${mark}`, failures: FAILURES_PER_ACCOUNT }];
  // The last entry is the proxy's own word. Those before it are the sender's.
  const forwardedFor = behindProxy ? c.req.header('X-Forwarded-For')?.split(',').at(-1)?.trim() : undefined;
  return [
    { key: `account ${email}`, failures: FAILURES_PER_ACCOUNT },
    { key: `source ${getConnInfo(c).remote.address ?? ''} ${forwardedFor ?? ''}`, failures: FAILURES_PER_SOURCE },
  ];
}

export function markBrowser(c: Exchange, email: string, cookie: CookieSettings): Promise<void> {
  return setSignedCookie(c, markName(cookie, email), digestOf(email) + newId(), cookie.secret, {
    path: '/api/auth/sign-in',
    httpOnly: true,
    sameSite: 'Strict',
    secure: cookie.secure,
    maxAge: BROWSER_KNOWN_FOR_MS / SECOND_MS,
  });
}

/** One for each account, since a shift shares its desks. */
function markName({ prefix }: CookieSettings, email: string): string {
  return `${prefix}.known-${digestOf(email).slice(0, 8)}`;
}
