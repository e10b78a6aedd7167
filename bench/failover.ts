import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND_MS } from '@/lib/time';
import { HEADROOM, startNode } from '@/tests/support/cli';
import { createTestDatabase } from '@/tests/support/postgres';
import { API_TOKEN, clientsFor, type Clients } from '@/tests/support/server';
import type { Figure } from './figure';

const BEARERS = 100_000;
const CELLS = 200;
const UES_PER_CALL = 2_500;
const CAPACITY = { dlKbps: 1_000_000, ulKbps: 1_000_000, gbrDlKbps: 100_000, gbrUlKbps: 100_000 };
const GIVE_UP_MS = 120 * SECOND_MS;

type Instance = Clients & ReturnType<typeof startNode>;

/** One UE in four also has a voice call. */
function commandsOf(n: number): object[] {
  const [session, ue] = [`s${n}`, `00101${String(n).padStart(10, '0')}`];
  const attach = { op: 'attach', session, ue, cell: `Cell-${n % CELLS}`, qci: 9, arp: { level: 9 }, dlKbps: 100 };
  const call = { op: 'request', flow: `f${n}`, session, qci: 1, arp: { level: 6 }, dlKbps: 40, ulKbps: 40 };
  return n % 4 === 0 ? [attach, call] : [attach];
}

async function fill({ call }: Clients): Promise<void> {
  await call(
    'PUT',
    '/cells',
    Array.from({ length: CELLS }, (_, cell) => ({ id: `Cell-${cell}`, ...CAPACITY })),
  );
  for (let from = 0; from < BEARERS * 0.8; from += UES_PER_CALL)
    await call('POST', '/commands', Array.from({ length: UES_PER_CALL }, (_, n) => commandsOf(from + n)).flat());
}

/** From the signal until the standby has stored a command. */
async function takeover(active: Instance, standby: Instance, signal: NodeJS.Signals): Promise<number> {
  const start = performance.now();
  active.child.kill(signal);
  for (;;) {
    const answer = await standby.rest('POST', '/commands', [{ op: 'report', cell: 'Cell-0', dlPct: 10 }]);
    await answer.text();
    if (answer.ok) break;
    if (performance.now() - start > GIVE_UP_MS) throw new Error(`No takeover:\n${standby.printed.stderr}`);
    await sleep(50);
  }
  const seconds = (performance.now() - start) / SECOND_MS;
  const found = /^headroom_bearers (\d+)$/m.exec(await (await standby.send('/metrics')).text())?.[1];
  if (Number(found) !== BEARERS) throw new Error(`The standby has ${Number(found)} bearers, not ${BEARERS}.`);
  return seconds;
}

export async function benchFailover(): Promise<Figure[]> {
  const database = await createTestDatabase();
  const started: ReturnType<typeof startNode>[] = [];
  const start = async (): Promise<Instance> => {
    const program = startNode([HEADROOM, 'serve', '--api-only', '--port', '0', '--database-url', database.url], {
      env: { NODE_ENV: 'production', HEADROOM_API_TOKEN: API_TOKEN },
    });
    started.push(program);
    return { ...program, ...clientsFor((await program.waitFor(/http:\/\/\S+/))[0]) };
  };
  try {
    const first = await start();
    await fill(first);
    const second = await start();
    const killed = await takeover(first, second, 'SIGKILL');
    const frozen = await takeover(second, await start(), 'SIGSTOP');
    return [
      { name: 'Takeover at 100,000 bearers, after a kill', value: killed, unit: 's', aim: 'at most 10' },
      { name: 'Takeover at 100,000 bearers, after a freeze', value: frozen, unit: 's', aim: 'at most 10' },
    ];
  } finally {
    await Promise.all(started.map(({ child, finished }) => (child.kill('SIGKILL'), finished)));
    await database.drop();
  }
}
