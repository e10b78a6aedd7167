import pg from 'pg';
import { RECORD_TABLE } from '../migrate';
import type { Manifest, Partition, Table } from './manifest';

// Everything is asked of Postgres's own catalogue, so that no later table can be forgotten.

const OURS = `c.relnamespace = 'public'::regnamespace AND NOT EXISTS (
  SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')`;

export const quoted = pg.escapeIdentifier;

export function listOf(names: readonly string[]): string {
  return names.map((name) => quoted(name)).join(', ');
}

/** Values are spelt alike whatever the server's settings, and no time limit of a role cuts the work short. */
export async function prepareToCopy(client: pg.ClientBase): Promise<void> {
  await client.query(`
    SET DateStyle = ISO; SET IntervalStyle = postgres; SET extra_float_digits = 3; SET row_security = off;
    SET statement_timeout = 0; SET lock_timeout = 0; SET idle_in_transaction_session_timeout = 0`);
}

/** Tables, views and sequences of any program, less those of extensions. */
export async function relationNames(client: pg.ClientBase): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    `SELECT relname AS name FROM pg_class c WHERE ${OURS} AND relkind IN ('r', 'p', 'v', 'm', 'f', 'S') ORDER BY 1`,
  );
  return rows.map(({ name }) => name);
}

export async function readTables(client: pg.ClientBase): Promise<Table[]> {
  const { rows } = await client.query<Table>(
    `SELECT relname AS name, ARRAY(
       SELECT attname::text FROM pg_attribute
       WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum) AS columns
     FROM pg_class c WHERE ${OURS} AND relkind IN ('r', 'p') AND NOT relispartition AND relname <> $1 ORDER BY 1`,
    [RECORD_TABLE],
  );
  return rows;
}

export async function readPartitions(client: pg.ClientBase): Promise<Partition[]> {
  const { rows } = await client.query<Partition>(
    `SELECT c.relname AS name, parent.relname AS parent, pg_get_expr(c.relpartbound, c.oid) AS bound,
            pg_get_partkeydef(c.oid) AS key
     FROM pg_class c JOIN pg_inherits ON inhrelid = c.oid JOIN pg_class parent ON parent.oid = inhparent
     WHERE ${OURS} AND c.relkind IN ('r', 'p') AND c.relispartition
     ORDER BY (SELECT count(*) FROM pg_partition_ancestors(c.oid)), 1`,
  );
  return rows;
}

/** Sequences stand outside snapshots. Read after one was taken, each is past every number in it. */
export async function readSequences(client: pg.ClientBase): Promise<Manifest['sequences']> {
  const { rows } = await client.query<Manifest['sequences'][number]>(
    `SELECT sequencename AS name, last_value::text AS value FROM pg_sequences
     WHERE schemaname = 'public' AND last_value IS NOT NULL ORDER BY 1`,
  );
  return rows;
}

/** Statements that take foreign keys and triggers away and put them back. A table's owner may run them. */
export async function readSafeguards(client: pg.ClientBase): Promise<{ off: string; on: string }[]> {
  const { rows } = await client.query<{ off: string; on: string }>(
    `SELECT format('ALTER TABLE %I DROP CONSTRAINT %I', relname, conname) AS off,
            format('ALTER TABLE %I ADD CONSTRAINT %I %s', relname, conname, pg_get_constraintdef(k.oid)) AS on
     FROM pg_constraint k JOIN pg_class c ON c.oid = conrelid WHERE ${OURS} AND contype = 'f' AND conparentid = 0
     UNION ALL
     SELECT format('ALTER TABLE %I DISABLE TRIGGER %I', relname, tgname),
            format('ALTER TABLE %I ENABLE TRIGGER %I', relname, tgname)
     FROM pg_trigger JOIN pg_class c ON c.oid = tgrelid WHERE ${OURS} AND NOT tgisinternal AND tgenabled = 'O'`,
  );
  return rows;
}
