import { beforeEach, expect, test } from 'vitest';
import { query } from '../../support/postgres';
import { attach, cell, expectProblem, liveSessions, lockTable, resetCells, useServer } from '../fixtures';

const server = useServer();
const untilReady = () => expect.poll(async () => (await server.send('/readyz')).status).toBe(200);

async function expectUnavailable(answer: Promise<Response>) {
  await expectProblem(answer, 503);
  expect((await answer).headers.get('Retry-After')).toBe('1');
}

beforeEach(async () => {
  await resetCells(server);
  await server.call('POST', '/commands', [attach(1)]);
});

test('while the database is away the server is alive but not ready, and then it heals', async () => {
  const name = new URL(server.databaseUrl).pathname.slice(1);
  const administer = (sql: string) => query(process.env.HEADROOM_TEST_DATABASE_URL!, sql);
  await administer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await administer(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '${name}'`);
  await expect.poll(() => server.services.runtime.status.state).toBe('recovering');

  await expectUnavailable(server.rest('POST', '/commands', [attach(2)]));
  await expectUnavailable(server.rest('POST', '/commands', [attach(2)], { 'Idempotency-Key': 'k' }));
  await expectUnavailable(server.rest('PUT', '/cells', [cell('c')]));
  for (const path of ['/api/v1/bearers', '/api/v1/drops', '/readyz']) await expectUnavailable(server.send(path));
  await expect(server.trpc.cells.list.query()).rejects.toMatchObject({ data: { httpStatus: 503 } });
  expect((await server.send('/healthz')).status).toBe(200);
  expect(await (await server.send('/metrics')).text()).toContain('\nheadroom_ready 0\n');

  await administer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  await untilReady();
  await server.call('POST', '/commands', [attach(3)]);
  expect(await liveSessions(server)).toEqual(['s1', 's3']);
});

test.for([
  ['a commit', 'installation', 'POST', '/commands', [attach(2)]],
  ['a change', 'cell', 'PUT', '/cells', [cell('c')]],
  ['a raw query', 'decision', 'GET', '/drops', undefined],
  ['a query of a model', 'policy', 'GET', '/policies/default', undefined],
] as const)('a connection cut under %s gives 503, and trying again works', async ([, table, method, path, body]) => {
  const lock = await lockTable(server.databaseUrl, table);
  const answer = server.rest(method, path, body);
  await lock.untilAwaited();
  await lock.cutOffWaiters();
  await lock.release();
  await expectUnavailable(answer);

  await untilReady();
  expect(await liveSessions(server)).toEqual(['s1']);
  expect((await server.rest(method, path, body)).status).toBe(200);
});

test('a writer that has been overtaken cannot commit', async () => {
  await query(server.databaseUrl, 'UPDATE installation SET epoch = epoch + 1');
  await expectUnavailable(server.rest('POST', '/commands', [attach(2)]));
  await untilReady();
  expect(await liveSessions(server)).toEqual(['s1']);
});
