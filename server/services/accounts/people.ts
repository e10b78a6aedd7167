import { InputError } from '@/lib/input-error';
import { DAY_MS } from '@/lib/time';
import type { Transaction } from '@/server/db/client';
import { audit } from '../audit';
import { ConflictError, NotFoundError } from '../errors';
import type { Actor, Role } from '../schemas/roles';
import { changeAccounts, type AccountStore } from './change';
import { LINK_LIFETIME_DAYS, roleSchema, type Invitation } from './schemas/accounts';
import { digestOf, newId, newSecret } from './secrets';

type Manager = AccountStore & { readonly actor: Actor };

export interface AccountSummary extends Actor {
  readonly email: string;
  readonly hasPassword: boolean;
  readonly signedInAt?: number;
  /** Of the invitation or reset link that is out. It may be in the past. */
  readonly linkExpiresAt?: number;
}

export interface PasswordLink {
  readonly id: string;
  readonly link: string;
  readonly expiresAt: number;
}

export async function listAccounts({ db }: AccountStore): Promise<AccountSummary[]> {
  const people = await db.person.findMany({ include: { _count: { select: { credentials: true } } } });
  return people
    .map(({ id, name, email, role, signedInAt, linkExpiresAt, _count }) => ({
      id,
      name,
      email,
      role: roleSchema.parse(role),
      hasPassword: _count.credentials > 0,
      signedInAt: signedInAt?.getTime(),
      linkExpiresAt: linkExpiresAt?.getTime(),
    }))
    .sort((a, b) => a.name.localeCompare(b.name) || a.email.localeCompare(b.email));
}

/** The person chooses a password through the link, so nobody else ever knows it. */
export function invite(manager: Manager, invitation: Invitation): Promise<PasswordLink> {
  const { name, email, role } = invitation;
  return changeAccounts(manager, async (tx) => {
    if (await tx.person.findUnique({ where: { email } }))
      throw InputError.of([{ field: 'email', message: 'already has an account' }]);
    const { id } = await tx.person.create({ data: { id: newId(), ...invitation } });
    const summary = `Invited ${name}, with the ${role} role.`;
    await audit(tx, manager.actor, { action: 'account.invite', target: email, summary, after: invitation });
    return replaceLink(tx, manager, id);
  });
}

/** The old password works until the link is used. */
export function issueLink(manager: Manager, id: string): Promise<PasswordLink> {
  return changeAccounts(manager, async (tx) => {
    const { name, email } = await requirePerson(tx, id);
    const summary = `Made a link for ${name} to choose a password.`;
    await audit(tx, manager.actor, { action: 'account.link', target: email, summary });
    return replaceLink(tx, manager, id);
  });
}

export function setRole(manager: Manager, id: string, role: Role): Promise<void> {
  return changeAccounts(manager, async (tx) => {
    const before = await requirePerson(tx, id);
    if (before.role === role) return;
    await keepAnAdministrator(tx, id, before);
    await tx.person.update({ where: { id }, data: { role } });
    const summary = `Changed the role of ${before.name} from ${before.role} to ${role}.`;
    const after = { ...before, role };
    await audit(tx, manager.actor, { action: 'account.role', target: before.email, summary, before, after });
  });
}

export function removeAccount(manager: Manager, id: string): Promise<void> {
  return changeAccounts(manager, async (tx) => {
    const before = await requirePerson(tx, id);
    await keepAnAdministrator(tx, id, before);
    await tx.person.delete({ where: { id } });
    const summary = `Removed the account of ${before.name}.`;
    await audit(tx, manager.actor, { action: 'account.remove', target: before.email, summary, before });
  });
}

async function requirePerson(tx: Transaction, id: string): Promise<Invitation> {
  const person = await tx.person.findUnique({ where: { id } });
  if (!person) throw new NotFoundError('There is no such account. It may have been removed.');
  return { name: person.name, email: person.email, role: roleSchema.parse(person.role) };
}

/** Somebody who is only invited does not count: their link may never be used. */
async function keepAnAdministrator(tx: Transaction, leaving: string, { name }: Invitation): Promise<void> {
  const active = await tx.person.findMany({ where: { role: 'administrator', credentials: { some: {} } }, take: 2 });
  if (active.length === 1 && active[0]?.id === leaving)
    throw new ConflictError(`${name} is the last administrator who can sign in. Give somebody else that role first.`);
}

async function replaceLink(tx: Transaction, { consoleUrl }: AccountStore, id: string): Promise<PasswordLink> {
  const secret = newSecret();
  const expiresAt = Date.now() + LINK_LIFETIME_DAYS * DAY_MS;
  await tx.person.update({ where: { id }, data: { linkHash: digestOf(secret), linkExpiresAt: new Date(expiresAt) } });
  // Browsers do not send a fragment, so it stays out of proxies' logs.
  return { id, link: `${consoleUrl}/set-password#${secret}`, expiresAt };
}
