import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { claimInstallation } from '@/server/db/installation';
import { openDatabase } from '@/server/db/open';
import { cellListSchema } from '@/server/engine';
import { Runtime } from '@/server/runtime';
import { HEADROOM_ITSELF } from '@/server/services/access';
import { putCells } from '@/server/services/cells';
import { createTestDatabase } from '../../support/postgres';
import { cell, DROPPING, parsed } from '../fixtures';

export const logger = pino({ level: 'silent' });

/** A runtime for one test, on a database of its own, with a clock that the test sets. */
export async function startRig(cells: readonly object[] = [cell('a')]) {
  const { url, drop } = await createTestDatabase();
  const database = await openDatabase({ databaseUrl: url, dataDir: '' });
  await claimInstallation(database.db, 'real');
  await database.db.policyVersion.updateMany({ where: { policyName: 'default' }, data: { document: DROPPING } });
  const clock = { now: Date.UTC(2026, 0, 31) };
  const start = () => Runtime.start({ database, logger, clock: () => clock.now });
  const rig = {
    url,
    db: database.db,
    clock,
    actor: HEADROOM_ITSELF,
    runtime: await start(),
    submit: (...commands: object[]) => rig.runtime.submit(parsed(...commands)),
    sessions: () => rig.runtime.read((network) => [...network.ueBySession.keys()]),
    async restart() {
      await rig.runtime.stop();
      rig.runtime = await start();
    },
  };
  onTestFinished(async () => {
    await rig.runtime.stop();
    await database.close();
    await drop();
  });
  await putCells(rig, cellListSchema.parse(cells));
  return rig;
}
