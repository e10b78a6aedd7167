import { hashPassword } from 'better-auth/crypto';
import type { Transaction } from '@/server/db/client';
import { audit } from '../audit';
import { NotFoundError } from '../errors';
import { changeAccounts, type AccountStore } from './change';
import { storePassword } from './passwords';
import type { SetUp, SignIn } from './schemas/accounts';
import { digestOf, newId, newSecret } from './secrets';

/** The way to the first administrator. Its secret is never stored, so each start makes another. */
export class FirstRun {
  private hash: string | undefined;

  constructor(private readonly store: AccountStore) {}

  async isPending(db: Transaction = this.store.db): Promise<boolean> {
    return (await db.person.count()) === 0;
  }

  /** Undefined once there is an account. */
  async issueLink(): Promise<string | undefined> {
    if (!(await this.isPending())) return undefined;
    const secret = newSecret();
    this.hash = digestOf(secret);
    return `${this.store.consoleUrl}/set-up#${secret}`;
  }

  async check(secret: string, db?: Transaction): Promise<void> {
    if (!(await this.isPending(db))) throw new NotFoundError('Headroom is set up already. Sign in instead.');
    if (digestOf(secret) !== this.hash)
      throw new NotFoundError(
        'This set-up link does not work. Use the one that the server printed when it last started.',
      );
  }

  /** Gives what to sign in with. */
  async complete({ secret, name, email, password }: SetUp): Promise<SignIn> {
    await this.check(secret);
    const hash = await hashPassword(password);
    await changeAccounts(this.store, async (tx) => {
      await this.check(secret, tx);
      const after = { name, email, role: 'administrator' as const };
      const person = { id: newId(), ...after };
      await tx.person.create({ data: person });
      await storePassword(tx, person.id, hash);
      const summary = 'Became the first administrator.';
      await audit(tx, person, { action: 'account.setUp', target: email, summary, after });
    });
    return { email, password };
  }
}
