import { formatCount } from '@/lib/units';
import { COMMANDS_PER_CALL, FULL_SIZE, inCalls } from './engine-traffic';
import type { Figure } from './figure';
import { post, withBearers, type Served } from './served';

const BEARERS = FULL_SIZE / 10;
const COMMANDS = { inBatches: FULL_SIZE / 5, oneByOne: Math.ceil(FULL_SIZE / 200) };

/** One caller, which waits for each answer. So each call is one transaction, and the commands keep their order. */
async function commandsPerSecond({ server, traffic }: Served, count: number, perCall: number): Promise<number> {
  const bodies = [...inCalls(traffic.churn(count), perCall)];
  const answers: Buffer[] = [];
  const startedMs = performance.now();
  for (const body of bodies) answers.push(await post(server, body));
  const seconds = (performance.now() - startedMs) / 1_000;

  const results = answers.flatMap((answer) => JSON.parse(answer.toString()) as { outcome: string }[]);
  const accepted = results.filter(({ outcome }) => outcome === 'ok').length;
  if (accepted < 0.9 * count) throw new Error(`Only ${accepted} of ${count} commands were accepted.`);
  return count / seconds;
}

export function benchRest(): Promise<Figure[]> {
  return withBearers(BEARERS, async (served) => {
    const batched = await commandsPerSecond(served, COMMANDS.inBatches, COMMANDS_PER_CALL);
    const single = await commandsPerSecond(served, COMMANDS.oneByOne, 1);
    return [
      {
        name: `REST, committed, 1,000 a call, at ${formatCount(BEARERS)} bearers`,
        value: batched,
        unit: 'commands/s',
        aim: 'at least 10,000',
        baseline: { name: 'with one transaction per command', value: single },
      },
      { name: '  against one transaction per command', value: batched / single, unit: 'times', aim: 'at least 5' },
    ];
  });
}
