import type pg from 'pg';

// Each connection of an active instance carries the number of its term, as a shared advisory lock. A successor raises
// the term and then ends every connection that carries a lower one. A new connection takes its lock and then checks
// the term. So a deposed instance has no connection left to write with, whichever of them comes first.

const TERM_LOCKS = 0x48524d57;
const TERM_PARAMETER = 'headroom_term';

/** Whoever connects with the result, in any thread, is fenced. */
export function urlForTerm(url: string, term: number): string {
  const separator = /[?&]$/.test(url) ? '' : url.includes('?') ? '&' : '?';
  return `${url}${separator}${TERM_PARAMETER}=${term}`;
}

/** Fails, as in an outage, if the URL is for a term that has ended. */
export async function joinTerm(client: pg.ClientBase, url: string): Promise<void> {
  const term = Number(new URLSearchParams(url.split('?')[1]).get(TERM_PARAMETER));
  if (!term) return;
  await client.query(`SELECT pg_advisory_lock_shared(${TERM_LOCKS}, ${term})`);
  await client.query(`DO $$ BEGIN
    IF NOT EXISTS (SELECT FROM lease WHERE term = ${term}) THEN
      RAISE 'another instance has taken over' USING ERRCODE = 'admin_shutdown';
    END IF;
  END $$`);
}

/** Ending a connection undoes its transaction and frees its locks. The statement gives a row for each one left. */
export function endingTermsBefore(term: number): string {
  return `SELECT pg_terminate_backend(pid) FROM pg_locks
          WHERE locktype = 'advisory' AND classid = ${TERM_LOCKS} AND objsubid = 2 AND objid < ${term}
            AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
}
