import { setTimeout as sleep } from 'node:timers/promises';
import type { Revisions } from '@/server/services/pulses';
import type { Topic } from '@/server/services/schemas/live';
import type { Clients } from '@/tests/support/server';
import { cellName } from './population';

/** As the console's screens give them to `useLiveQuery`. */
type LiveQuery = [on: Topic, restMs: number, ask: () => Promise<unknown>];

const MAX_AGE_MS = 5_000;
const LOOK_EVERY_MS = 50;

/** Half of all consoles show the Overview. The rest show the wall, a cell, drops, sessions or alarms. */
function queriesOf({ trpc }: Clients, index: number): LiveQuery[] {
  const { cells, history, alarms } = trpc;
  const [range, cell] = ['15m' as const, cellName(index)];
  let cursor: string | undefined;
  const followCells = async (): Promise<void> => void (cursor = (await cells.changes.query({ cursor })).nextCursor);
  const overview: LiveQuery[] = [
    ['network', 200, followCells],
    ['decisions', 1_500, () => history.headlines.query({ range })],
    ['decisions', 1_500, () => history.timeline.query({ range })],
    ['samples', 1_500, () => history.load.query({ range })],
    ['decisions', 300, () => history.decisions.query({ limit: 25 })],
  ];
  const others: LiveQuery[][] = [
    [
      ['network', 1_000, followCells],
      ['decisions', 2_000, () => history.headlines.query({ range })],
    ],
    [
      ['network', 500, () => cells.get.query({ cell })],
      ['network', 1_000, () => cells.lineup.query({ cell, offset: 0, limit: 25 })],
      ['samples', 1_500, () => history.load.query({ range, cell })],
      ['decisions', 1_500, () => history.timeline.query({ range, cell, kinds: ['DROP'] })],
      ['decisions', 300, () => history.decisions.query({ cell, limit: 25 })],
    ],
    [
      ['decisions', 500, () => history.decisions.query({ range })],
      ['decisions', 1_500, () => history.timeline.query({ range })],
      ['decisions', 1_500, () => history.breakdown.query({ range })],
    ],
    [['network', 1_500, () => trpc.subscribers.search.query({})]],
    [['alarms', 500, () => alarms.list.query({ state: 'active' })]],
  ];
  return [
    ['alarms', 500, () => alarms.counts.query()],
    ['network', 1_000, () => trpc.controls.get.query()],
    ...(index % 2 === 0 ? overview : (others[(index >> 1) % others.length] ?? [])),
  ];
}

/** Not a browser, but a client that subscribes and asks as one does. The result closes it and says how often it asked. */
export async function openConsole(clients: Clients, index: number): Promise<() => Promise<number>> {
  let revisions: Revisions | undefined;
  let asked = 0;
  const closing = new AbortController();
  const subscription = clients.trpc.pulse.subscribe(undefined, { onData: (pulse) => (revisions = pulse.revisions) });
  const follow = async ([on, restMs, ask]: LiveQuery): Promise<void> => {
    let seen: number | undefined;
    for (let askedAt = 0; !closing.signal.aborted;) {
      const isDue = revisions?.[on] !== seen || performance.now() - askedAt > MAX_AGE_MS;
      if (isDue) {
        [seen, askedAt] = [revisions?.[on], performance.now()];
        await ask();
        asked += 1;
      }
      await sleep(isDue ? restMs : LOOK_EVERY_MS);
    }
  };
  const queries = queriesOf(clients, index);
  await Promise.all(queries.map(([, , ask]) => ask()));
  const following = Promise.allSettled(queries.map(follow));
  return async () => {
    closing.abort();
    subscription.unsubscribe();
    for (const outcome of await following) if (outcome.status === 'rejected') throw outcome.reason;
    return asked;
  };
}
