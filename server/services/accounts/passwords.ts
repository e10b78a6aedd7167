import { hashPassword, verifyPassword } from 'better-auth/crypto';
import type { Transaction } from '@/server/db/client';
import { UnauthenticatedError } from '../access';
import { audit } from '../audit';
import { NotFoundError } from '../errors';
import type { Actor } from '../schemas/roles';
import { changeAccounts, type AccountStore } from './change';
import type { Login } from './logins';
import { roleSchema, type ChangePassword, type SetPassword, type SignIn } from './schemas/accounts';
import { digestOf, newId } from './secrets';

/** better-auth's name for signing in by password. */
const PROVIDER = 'credential';

export type LinkHolder = Actor & { readonly email: string };

export async function holderOfLink(db: Transaction, secret: string): Promise<LinkHolder> {
  const person = await db.person.findUnique({
    where: { linkHash: digestOf(secret), linkExpiresAt: { gt: new Date() } },
  });
  if (!person) throw new NotFoundError('This link has been used or has expired. Ask an administrator for a new one.');
  return { id: person.id, name: person.name, email: person.email, role: roleSchema.parse(person.role) };
}

/** Uses up an invitation or a reset link, and gives what to sign in with. */
export async function setPassword(store: AccountStore, { secret, password }: SetPassword): Promise<SignIn> {
  // Hashing is slow on purpose, so strangers do not get that far.
  await holderOfLink(store.db, secret);
  const hash = await hashPassword(password);
  return changeAccounts(store, async (tx) => {
    const holder = await holderOfLink(tx, secret);
    await storePassword(tx, holder.id, hash);
    const summary = 'Chose a password through a one-time link.';
    await audit(tx, holder, { action: 'account.password', target: holder.email, summary });
    return { email: holder.email, password };
  });
}

export async function changePassword(store: AccountStore, login: Login, change: ChangePassword): Promise<void> {
  const { actor, email } = login;
  const current = await store.db.credential.findFirst({ where: { userId: actor.id, providerId: PROVIDER } });
  if (!current?.password || !(await verifyPassword({ hash: current.password, password: change.currentPassword })))
    throw new UnauthenticatedError('The current password is wrong.');
  const hash = await hashPassword(change.password);
  await changeAccounts(store, async (tx) => {
    // A reset or a removal may have come in between, and must win.
    if (!(await tx.login.findUnique({ where: { id: login.id } }))) throw new UnauthenticatedError('Sign in again.');
    await storePassword(tx, actor.id, hash, login.id);
    await audit(tx, actor, { action: 'account.password', target: email, summary: 'Changed their password.' });
  });
}

/** Also shuts every other way in: the link that is out, and browsers that signed in with the old password. */
export async function storePassword(tx: Transaction, userId: string, hash: string, keptLogin?: string): Promise<void> {
  const key = { userId, providerId: PROVIDER };
  await tx.credential.upsert({
    where: { userId_providerId: key },
    create: { ...key, id: newId(), accountId: userId, password: hash },
    update: { password: hash },
  });
  await tx.person.update({ where: { id: userId }, data: { linkHash: null, linkExpiresAt: null } });
  await tx.login.deleteMany({ where: { userId, id: { not: keptLogin } } });
}
