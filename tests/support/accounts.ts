import type { Role } from '@/server/services/schemas/roles';
import type { Clients } from './server';

export const PASSWORD = 'a password for the tests';

export function postAuth(url: string, path: string, body: object = {}, headers: Record<string, string> = {}) {
  return fetch(`${url}/api/auth/${path}`, { method: 'POST', headers, body: JSON.stringify(body) });
}

export const secretOf = (link: string) => new URL(link).hash.slice(1);

/** The Cookie header that a browser would send after this answer. */
export function cookiesOf(response: Response) {
  return {
    Cookie: response.headers
      .getSetCookie()
      .map((cookie) => cookie.split(';')[0])
      .join('; '),
  };
}

let people = 0;

/** Invites somebody and takes the invitation up, which signs them in. */
export async function addPerson({ url, trpc }: Clients, role: Role) {
  const [name, email] = [`Test ${role}`, `${role}-${++people}@noc.example`];
  const { id, link } = await trpc.accounts.invite.mutate({ name, email, role });
  const response = await postAuth(url, 'set-password', { secret: secretOf(link), password: PASSWORD });
  if (!response.ok) throw new Error(`The invitation failed: ${await response.text()}`);
  return { id, name, email, credentials: cookiesOf(response) };
}

export async function addToken({ trpc }: Clients, role: Role, name = `${role} ${++people}`) {
  const { id, token } = await trpc.accounts.tokens.create.mutate({ name, role });
  return { id, name, token, credentials: { Authorization: `Bearer ${token}` } };
}
