import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { test } from 'vitest';
import { MINUTE_MS } from '@/lib/time';
import { newDatabase, startInstance } from './instances';
import { CELLS, startTraffic } from './traffic';

const PAUSES_MS = fc.sample(fc.noBias(fc.nat(250)), { seed: 7, numRuns: 20 });

test('kill -9, twenty times under load, loses nothing and doubles nothing', { timeout: 20 * MINUTE_MS }, async () => {
  const url = await newDatabase();
  let server = await startInstance(url);
  await server.call('PUT', '/cells', CELLS);
  const traffic = startTraffic(() => [server]);
  for (const pauseMs of PAUSES_MS) {
    await traffic.untilFlowing();
    await sleep(pauseMs);
    await server.stop('SIGKILL');
    server = await startInstance(url);
  }
  await traffic.untilFlowing();
  await traffic.expectExactlyOnce(server, url);
});
