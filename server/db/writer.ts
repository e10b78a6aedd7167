import type pg from 'pg';
import { createPool } from './connect';
import type { Prisma } from './generated/client';

/** A plan is made once, perhaps while its table is empty, so it must not be one that reads the table whole. */
const PLAN_ONCE = 'SET plan_cache_mode = force_generic_plan; SET enable_seqscan = off';

/**
 * Runs statements that are each a transaction, in one round trip and without planning them again. It has a connection
 * of its own, so that no number of slow queries can keep a commit waiting.
 */
export class Writer {
  private readonly pool: pg.Pool;
  private readonly nameByText = new Map<string, string>();

  constructor(url: string) {
    this.pool = createPool(url, { max: 1, idleTimeoutMillis: 0 }, PLAN_ONCE);
  }

  async commit({ text, values }: Prisma.Sql): Promise<void> {
    const name = this.nameByText.get(text) ?? `commit_${this.nameByText.size}`;
    this.nameByText.set(text, name);
    await this.pool.query({ name, text, values });
  }

  close(): Promise<void> {
    return this.pool.end();
  }
}
