import type { Transaction } from '@/server/db/client';
import type { Basics } from '../context';

const ACCOUNTS_LOCK_KEY = 0x48524d41;
const TRANSACTION_LIMITS = { maxWait: 10_000, timeout: 30_000 };

/** The command line has no consoles to tell. */
export type AccountStore = Pick<Basics, 'db' | 'consoleUrl'> & Partial<Pick<Basics, 'pulses'>>;

/** Changes take turns, so that what one has checked, such as that another administrator remains, holds until it commits. */
export async function changeAccounts<Value>(
  { db, pulses }: AccountStore,
  work: (tx: Transaction) => Promise<Value>,
): Promise<Value> {
  const value = await db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(${ACCOUNTS_LOCK_KEY})`;
    return work(tx);
  }, TRANSACTION_LIMITS);
  pulses?.touch('config');
  return value;
}
