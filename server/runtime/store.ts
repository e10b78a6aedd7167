import type { Database, Transaction } from '@/server/db/client';
import { loadState, type LiveState } from '@/server/db/load-state';
import { takeWriterLock, type WriterLock } from '@/server/db/writer-lock';

const TRANSACTION_LIMITS = { maxWait: 10_000, timeout: 60_000 };

/** The runtime's hold on the database: the right to write, and the transactions that use it. */
export class Store {
  private lock: WriterLock | undefined;

  constructor(
    private readonly database: Pick<Database, 'db' | 'url'>,
    private readonly onLost: (error: Error) => void,
  ) {}

  /** Becomes the only writer, afresh, and reads the stored state. */
  async open(): Promise<LiveState> {
    await this.close();
    const lock = await takeWriterLock(this.database.url, (error) => {
      if (this.lock === lock) this.onLost(error);
    });
    try {
      const state = await loadState(this.database.db);
      if (!lock.isHeld()) throw new Error('The connection to the database was lost while reading from it.');
      this.lock = lock;
      return state;
    } catch (error) {
      await lock.release();
      throw error;
    }
  }

  transact(work: (tx: Transaction) => Promise<void>): Promise<void> {
    return this.database.db.$transaction(work, TRANSACTION_LIMITS);
  }

  async close(): Promise<void> {
    await this.lock?.release();
    this.lock = undefined;
  }
}
