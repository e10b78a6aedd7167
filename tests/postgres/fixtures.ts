import { readdirSync } from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { commandSchema, LTE_POLICY } from '@/server/engine';
import { PACKAGE_ROOT } from '@/server/package-root';
import { query } from '../support/postgres';
import { startTestServer, type Clients, type TestServer } from '../support/server';

const SCENARIOS = path.join(PACKAGE_ROOT, 'examples', 'scenarios');
export const SCENARIO_FILES = readdirSync(SCENARIOS).map((name) => ({ name, file: path.join(SCENARIOS, name) }));

export const range = (count: number, from = 1) => Array.from({ length: count }, (_, index) => from + index);
export const imsi = (n: number) => `00101${String(n).padStart(10, '0')}`;

/** The shipped policy, but its level 1 drops too. */
export const DROPPING = {
  ...LTE_POLICY,
  levels: LTE_POLICY.levels.map((row) => ({ ...row, throttleKbps: undefined })),
};

/** 100 kbit/s is 1% of it. */
export const cell = (id: string, more = {}) => ({
  id,
  dlKbps: 10_000,
  ulKbps: 10_000,
  gbrDlKbps: 1_000,
  gbrUlKbps: 1_000,
  ...more,
});

/** UE n's web session, of a kind that every shipped level sheds. */
export const attach = (n: number, more = {}) => ({
  op: 'attach',
  session: `s${n}`,
  ue: imsi(n),
  cell: 'a',
  qci: 9,
  arp: { level: 13 },
  dlKbps: 100,
  ...more,
});
export const voiceCall = (n: number, more = {}) => ({
  op: 'request',
  flow: `f${n}`,
  session: `s${n}`,
  qci: 1,
  arp: { level: 6 },
  dlKbps: 40,
  ulKbps: 40,
  ...more,
});
export const detach = (n: number) => ({ op: 'detach', session: `s${n}` });
export const report = (dlPct: number, more = {}) => ({ op: 'report', cell: 'a', dlPct, ulPct: 0, ...more });

/** As the runtime takes them. */
export const parsed = (...commands: object[]) => commands.map((command) => commandSchema.parse(command));

/** One server for all the tests of a file. */
export function useServer(defaultPolicy?: object) {
  const server = {} as TestServer;
  beforeAll(async () => {
    Object.assign(server, await startTestServer());
    if (defaultPolicy) await server.call('PUT', '/policies/default', defaultPolicy);
  });
  afterAll(() => server.stop());
  return server;
}

/** Leaves only these cells, with no sessions and at level 0. */
export async function resetCells({ call }: Clients, cells: readonly object[] = [cell('a'), cell('b')]) {
  for (const { id } of await call('GET', '/cells'))
    await call('DELETE', `/cells/${encodeURIComponent(id)}?endSessions=true`);
  await call('PUT', '/cells', cells);
}

/** Each page of a REST listing. The path must have a query already. */
export async function pagesOf({ call }: Clients, listing: string) {
  const pages = [];
  for (let cursor = ''; cursor !== null;) {
    const page = await call('GET', `${listing}&cursor=${encodeURIComponent(cursor)}`);
    pages.push(page.items);
    cursor = page.nextCursor;
  }
  return pages;
}

export const liveBearers = async (clients: Clients) => (await pagesOf(clients, '/bearers?limit=1000')).flat();
export const liveSessions = async (clients: Clients) => [
  ...new Set((await liveBearers(clients)).map(({ session }) => session)),
];

/** Checks that the answer is a problem with this status and these fields at fault, and gives its detail. */
export async function expectProblem(answer: Response | Promise<Response>, status: number, ...fields: string[]) {
  const response = await answer;
  const problem = await response.json();
  expect(problem).toMatchObject({ status, title: expect.any(String), errors: fields.map((field) => ({ field })) });
  expect([response.status, response.headers.get('Content-Type')]).toEqual([status, 'application/problem+json']);
  return problem.detail as string;
}

/** Makes whoever needs the table wait until `release`. Every commit needs `installation`. */
export async function lockTable(url: string, table: string) {
  const client = new pg.Client({ connectionString: url });
  await client.connect();
  await client.query(`BEGIN; LOCK TABLE ${table}`);
  const release = () => client.end();
  onTestFinished(release);
  // Housekeeping's deletes may be waiting too. A batch's do count.
  const waiting = `FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'
                   AND (query LIKE '%WITH write_0%' OR query NOT LIKE '%DELETE FROM%')`;
  const untilAwaited = () => expect.poll(() => query(url, `SELECT ${waiting}`)).not.toEqual([]);
  const cutOffWaiters = () => query(url, `SELECT pg_terminate_backend(pid) ${waiting}`);
  return { untilAwaited, cutOffWaiters, release };
}
