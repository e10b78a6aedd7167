import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import { codeOf } from '@/server/db/embedded/errors';
import { repeat } from '@/server/runtime/repeat';

const LOOK_EVERY_MS = 25;
const ATTEMPTS = 10;
const REST_MS = 100;
/** Cancelled by the lookout, or a report has taken the same key first. */
const COLLISIONS = ['57014', '23505'];

/**
 * A report for the very cell and time of an uncommitted row would wait for the whole import, and every command behind
 * it. So a second connection looks out for anybody waiting, and the work is undone and tried again after them.
 */
export async function givingWay<Value>(
  client: pg.Client,
  lookout: pg.Client,
  work: () => Promise<Value>,
): Promise<Value> {
  const { rows } = await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid');
  const look = async (): Promise<void> => {
    const sql = `SELECT pg_cancel_backend($1) FROM pg_locks
                 WHERE NOT granted AND locktype = 'transactionid' AND $1 = ANY (pg_blocking_pids(pid)) LIMIT 1`;
    await lookout.query(sql, [rows[0]?.pid]).catch(() => undefined);
  };

  await client.query('SAVEPOINT giving_way');
  for (let attempt = 1; ; attempt += 1) {
    const stopLooking = repeat(LOOK_EVERY_MS, look);
    try {
      return await work().finally(stopLooking);
    } catch (error) {
      if (attempt === ATTEMPTS || !COLLISIONS.includes(codeOf(error) ?? '')) throw error;
      await client.query('ROLLBACK TO giving_way');
      await sleep(attempt * REST_MS);
    }
  }
}
