import { setTimeout as sleep } from 'node:timers/promises';
import type { Database, Transaction } from '@/server/db/client';
import type { Prisma } from '@/server/db/generated/client';
import { loadState, type LiveState } from '@/server/db/load-state';
import { causeOf } from './errors';

const TRANSACTION_LIMITS = { maxWait: 10_000, timeout: 60_000 };
const [FIRST_REST_MS, LONGEST_REST_MS] = [250, 4_000];

export type Write = (tx: Transaction) => Promise<void>;

/** The runtime's transactions, and its way back after one has failed. */
export class Store {
  /** Since the last commit. */
  private failures = 0;
  private unfitting: Prisma.Sql | undefined;

  constructor(private readonly database: Pick<Database, 'db' | 'writer'>) {}

  async transact(write: Write): Promise<void> {
    await this.database.db.$transaction(write, TRANSACTION_LIMITS);
    this.failures = 0;
  }

  /** For commands: if the disk has no room for their rows, `load` fails until it has. */
  async commit(rows: Prisma.Sql, alongside: readonly Write[]): Promise<void> {
    try {
      if (alongside.length === 0) {
        await this.database.writer.commit(rows);
        this.failures = 0;
      } else {
        await this.transact(async (tx) => {
          await tx.$executeRaw(rows);
          for (const write of alongside) await write(tx);
        });
      }
    } catch (error) {
      if (causeOf(error) === 'full') this.unfitting = rows;
      throw error;
    }
  }

  /** Not at all after the first failure, and then ever longer: reading a million bearers is too dear to do in a loop. */
  async rest(stopping: AbortSignal): Promise<void> {
    const restMs = this.failures === 0 ? 0 : Math.min(LONGEST_REST_MS, FIRST_REST_MS * 2 ** (this.failures - 1));
    this.failures += 1;
    await sleep(restMs, undefined, { signal: stopping }).catch(() => undefined);
  }

  async load(): Promise<LiveState> {
    if (this.unfitting) await this.rehearse(this.unfitting);
    this.unfitting = undefined;
    return loadState(this.database.db);
  }

  /** Makes the write and undoes it. Only a want of room counts against it. */
  private async rehearse(rows: Prisma.Sql): Promise<void> {
    try {
      await this.transact((tx) => tx.$executeRaw(rows).then(() => Promise.reject(new Error('Only a rehearsal'))));
    } catch (error) {
      if (causeOf(error) === 'full') throw error;
    }
  }
}
