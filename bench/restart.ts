import { formatCount } from '@/lib/units';
import { FULL_SIZE } from './engine-traffic';
import type { Figure } from './figure';
import { liveBearers, residentMb, withBearers } from './served';

interface Restart {
  readonly bearers: number;
  readonly seconds: number;
  readonly filledMb: number;
  readonly readyMb: number;
}

/** From starting the process until /readyz agrees, after a kill. Postgres keeps running. */
function restartAt(size: number): Promise<Restart> {
  return withBearers(size, async (served) => {
    const [bearers, filledMb] = [await liveBearers(served.server), await residentMb(served.server)];
    await served.server.stop('SIGKILL');
    const startedMs = performance.now();
    served.server = await served.start();
    if (!(await served.server.send('/readyz')).ok) throw new Error('The server is running, but is not ready.');
    const seconds = (performance.now() - startedMs) / 1_000;
    const loaded = await liveBearers(served.server);
    if (loaded !== bearers) throw new Error(`${bearers} bearers were live, but ${loaded} came back.`);
    return { bearers, seconds, filledMb, readyMb: await residentMb(served.server) };
  });
}

export async function benchRestart(): Promise<Figure[]> {
  const tenth = await restartAt(FULL_SIZE / 10);
  const full = await restartAt(FULL_SIZE);
  const of = (measure: keyof Restart): Pick<Figure, 'value' | 'baseline'> => ({
    value: full[measure],
    baseline: { name: `at ${formatCount(tenth.bearers)}`, value: tenth[measure] },
  });
  return [
    { name: `Restart to ready, at ${formatCount(full.bearers)} bearers`, ...of('seconds'), unit: 's', aim: 'under 30' },
    { name: "The server's memory, once filled over REST", ...of('filledMb'), unit: 'MB', aim: 'at most 1,500' },
    { name: '  once restarted', ...of('readyMb'), unit: 'MB', aim: 'at most 1,500' },
  ];
}
