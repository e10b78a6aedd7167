import { InputError } from '@/lib/input-error';
import type { Transaction } from '@/server/db/client';
import { audit } from '../audit';
import type { Context } from '../context';
import { NotFoundError } from '../errors';
import type { Role } from '../schemas/roles';
import { changeAccounts } from './change';
import { roleSchema, type NewToken } from './schemas/accounts';
import { digestOf, newId, newSecret } from './secrets';

/** Lets secret scanners, and people, tell what a stray token is for. */
const TOKEN_PREFIX = 'headroom_';
const ENDING_LENGTH = 4;

export interface TokenSummary {
  readonly id: string;
  readonly name: string;
  readonly role: Role;
  readonly ending: string;
  readonly createdBy: string;
  readonly createdAt: number;
  readonly usedAt?: number;
}

export async function listTokens({
  db,
  accounts,
}: Context): Promise<{ items: TokenSummary[]; hasUnattended: boolean }> {
  const tokens = await db.apiToken.findMany({ omit: { hash: true }, orderBy: { name: 'asc' } });
  const items = tokens.map(({ role, createdAt, usedAt, ...token }) => ({
    ...token,
    role: roleSchema.parse(role),
    createdAt: createdAt.getTime(),
    usedAt: usedAt?.getTime(),
  }));
  return { items, hasUnattended: accounts.tokens.hasUnattended };
}

/** This answer is the only place where the token ever appears. */
export async function createToken(context: Context, { name, role }: NewToken): Promise<{ id: string; token: string }> {
  const [id, token] = [newId(), TOKEN_PREFIX + newSecret()];
  await changeTokens(context, async (tx) => {
    if (await tx.apiToken.findUnique({ where: { name } }))
      throw InputError.of([{ field: 'name', message: 'is taken by another token' }]);
    const ending = token.slice(-ENDING_LENGTH);
    await tx.apiToken.create({
      data: { id, name, role, hash: digestOf(token), ending, createdBy: context.actor.name },
    });
    const summary = `Created the token, with the ${role} role.`;
    await audit(tx, context.actor, { action: 'token.create', target: name, summary, after: { name, role } });
  });
  return { id, token };
}

export function revokeToken(context: Context, id: string): Promise<void> {
  return changeTokens(context, async (tx) => {
    const before = await tx.apiToken.findUnique({ where: { id }, select: { name: true, role: true } });
    if (!before) throw new NotFoundError('There is no such token. It may be revoked already.');
    await tx.apiToken.delete({ where: { id } });
    await audit(tx, context.actor, {
      action: 'token.revoke',
      target: before.name,
      summary: 'Revoked the token.',
      before,
    });
  });
}

/** After a failure too, since a commit whose answer was lost may still have happened. */
function changeTokens(context: Context, work: (tx: Transaction) => Promise<void>): Promise<void> {
  return changeAccounts(context, work).finally(() => context.accounts.tokens.refresh());
}
