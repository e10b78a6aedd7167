import { MINUTE_MS } from '@/lib/time';
import { formatCount } from '@/lib/units';
import { COMMANDS_PER_CALL, FULL_SIZE } from './engine-traffic';
import type { Figure } from './figure';
import { liveBearers, post, residentMb, withBearers } from './served';

const MINUTES = Number(process.env.HEADROOM_SOAK_MINUTES ?? 10);
const CALLS_PER_SAMPLE = 10;

/** The everyday mix, as fast as one caller can post it. Memory saws between collections, so peaks are compared. */
export function benchSoak(): Promise<Figure[]> {
  if (!(MINUTES > 0)) throw new Error('HEADROOM_SOAK_MINUTES must be a number above 0.');
  return withBearers(FULL_SIZE, async ({ server, traffic }) => {
    const samplesMb: number[] = [];
    const startedMs = performance.now();
    while (performance.now() - startedMs < MINUTES * MINUTE_MS || samplesMb.length < 3) {
      for (let call = 0; call < CALLS_PER_SAMPLE; call += 1) {
        await post(server, JSON.stringify(traffic.churn(COMMANDS_PER_CALL)));
      }
      samplesMb.push(await residentMb(server));
    }
    const seconds = (performance.now() - startedMs) / 1_000;
    const third = Math.floor(samplesMb.length / 3);
    const [middle, last] = [Math.max(...samplesMb.slice(-2 * third, -third)), Math.max(...samplesMb.slice(-third))];
    const commands = samplesMb.length * CALLS_PER_SAMPLE * COMMANDS_PER_CALL;
    return [
      {
        name: `Peak memory in ${MINUTES} minutes, at ${formatCount(await liveBearers(server))} bearers`,
        value: Math.max(...samplesMb),
        unit: 'MB',
        aim: 'at most 1,500',
      },
      { name: '  the last third, against the middle one', value: last / middle, unit: 'times', aim: 'at most 1.05' },
      { name: '  committed meanwhile', value: commands / seconds, unit: 'commands/s' },
    ];
  });
}
