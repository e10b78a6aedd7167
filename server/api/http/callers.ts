import { UnauthenticatedError } from '@/server/services/access';
import type { Accounts } from '@/server/services/accounts/open';
import { DEMO_ACTOR } from '@/server/services/accounts/schemas/accounts';
import type { Actor } from '@/server/services/schemas/roles';
import { isLoopback } from './origin-guard';

const PROXY_HEADER = /^(forwarded|via|x-real-ip|x-forwarded-.*)$/;

export interface Caller {
  readonly actor: Actor;
  /** Only somebody who has signed in has one. */
  readonly email?: string;
  /** Set-Cookie values that the answer must carry. */
  readonly cookies?: readonly string[];
}

export async function tokenHolder({ tokens }: Accounts, headers: Headers): Promise<Actor> {
  const token = /^Bearer +(.+)$/i.exec(headers.get('Authorization') ?? '')?.[1];
  if (token === undefined) {
    throw new UnauthenticatedError(
      'Send the header "Authorization: Bearer TOKEN". Tokens come from Settings, or from HEADROOM_API_TOKEN.',
    );
  }
  const actor = await tokens.holderOf(token);
  if (!actor) throw new UnauthenticatedError('The token in Authorization is not valid.');
  return actor;
}

/** A token if there is one, else the cookie, else the demo's open door. */
export async function consoleCaller(
  { accounts, openDemo }: { accounts: Accounts; openDemo: boolean },
  headers: Headers,
  options: { renew: boolean },
): Promise<Caller> {
  // Other schemes belong to a proxy in front.
  if (/^Bearer\b/i.test(headers.get('Authorization') ?? '')) return { actor: await tokenHolder(accounts, headers) };
  const login = await accounts.logins.find(headers, options);
  if (login) return login;
  if (openDemo && cameDirectly(headers)) return { actor: DEMO_ACTOR };
  throw new UnauthenticatedError('Sign in to go on.');
}

function cameDirectly(headers: Headers): boolean {
  const { hostname } = new URL(`http://${headers.get('Host') ?? 'unknown'}`);
  return isLoopback(hostname) && ![...headers.keys()].some((name) => PROXY_HEADER.test(name));
}
