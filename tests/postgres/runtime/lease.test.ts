import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { connect } from '@/server/db/connect';
import { Election } from '@/server/db/lease/election';
import { openDatabase } from '@/server/db/open';
import { writeSetting } from '@/server/db/settings';
import { isDatabaseOutage } from '@/server/runtime';
import { createTestDatabase, query } from '../../support/postgres';

async function setUp() {
  const { url, drop } = await createTestDatabase();
  onTestFinished(drop);
  await (await openDatabase({ databaseUrl: url, dataDir: '' })).close();
  const win = async (how: 'if vacant' | 'by waiting') => {
    const election = new Election(url, false);
    const waiting = () => election.waitToWin(new AbortController().signal, () => undefined);
    const lease = await (how === 'if vacant' ? election.winIfVacant() : waiting());
    onTestFinished(() => lease?.release() ?? election.close());
    return lease;
  };
  return { url, win };
}

test('one of several wins, and once it is deposed no connection of its term can write', async () => {
  const { url, win } = await setUp();
  const winners = (await Promise.all([win('if vacant'), win('if vacant'), win('if vacant')])).filter(Boolean);
  expect(winners).toHaveLength(1);
  const first = winners[0]!;
  const database = await openDatabase({ databaseUrl: first.url, dataDir: '' });
  onTestFinished(() => database.close());
  await writeSetting(database.db, 'in time', {});
  const own = await connect(first.url, 'it');
  await own.query("BEGIN; INSERT INTO setting (key, value) VALUES ('under way', '{}')");

  await query(url, 'UPDATE lease SET term = term + 1, pid = NULL');
  await win('by waiting');
  await expect(own.query('COMMIT')).rejects.toSatisfy(isDatabaseOutage);
  await expect(connect(first.url, 'it')).rejects.toThrow('another instance has taken over');
  // The first may still find a dead connection in the pool. The second needs a new one.
  for (const key of ['late', 'later'])
    await expect(writeSetting(database.db, key, {})).rejects.toSatisfy(isDatabaseOutage);
  expect(await query(url, 'SELECT key FROM setting')).toEqual([{ key: 'in time' }]);
  if (!first.ended.aborted) await once(first.ended, 'abort');
  expect(first.isSound).toBe(false);
});

test("a silent holder's lease lapses even if the database's clock has stepped back", async () => {
  const { url, win } = await setUp();
  const holder = await connect(url, 'it');
  onTestFinished(() => holder.end());
  await holder.query("INSERT INTO lease VALUES (1, 7, pg_backend_pid(), now() + interval '1 hour')");
  expect(await win('if vacant')).toBeUndefined();
  expect(await win('by waiting')).toMatchObject({ term: 8 });
});
