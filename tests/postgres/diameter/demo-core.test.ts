import { expect, onTestFinished, test } from 'vitest';
import { createTestDatabase } from '../../support/postgres';
import { startTestServer, type TestServer } from '../../support/server';

const coreSessions = ({ services }: TestServer) =>
  services.runtime.read((network) => [...network.ueBySession.keys()].filter((id) => id.startsWith('gateway.')));

test('the demo has a live core, whose sessions a restart replaces', async () => {
  const database = await createTestDatabase();
  const start = () => startTestServer({ demo: true, historyMinutes: '0.1', databaseUrl: database.url });
  let server = await start();
  onTestFinished(() => server.stop().then(database.drop));
  server.services.demo?.setPaused(true);

  const { node, np } = server.services.signalling.stack!;
  await expect.poll(() => node.peers.filter(({ link }) => link).length).toBe(6);
  // Four responders with one session each, and 32 phones with two.
  await expect.poll(() => coreSessions(server)).toHaveLength(68);
  await expect
    .poll(() => server.services.db.gatewayAction.groupBy({ by: ['status'] }))
    .toEqual(expect.arrayContaining([{ status: 'CONFIRMED' }, { status: 'FAILED' }]));
  await expect.poll(() => np.stats.pcrfs.filter(({ nrrsSent }) => nrrsSent > 0)).toHaveLength(3);
  const filterOrigins = () =>
    server.services.runtime.read((_, { sessions }) =>
      [...sessions.values()].flatMap(({ templates }) => templates.map(({ origin }) => origin)),
    );
  await expect.poll(filterOrigins).toContain('rx');
  const before = await coreSessions(server);

  await server.stop();
  server = await start();
  server.services.demo?.setPaused(true);
  const ages = async () => (await coreSessions(server)).map((id) => (before.includes(id) ? 'old' : 'new'));
  await expect.poll(ages).toEqual(Array(68).fill('new'));
  expect(await server.call('GET', '/cells')).toHaveLength(61);
});
