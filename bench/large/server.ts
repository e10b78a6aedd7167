import { SECOND_MS } from '@/lib/time';
import { addToken } from '@/tests/support/accounts';
import { createTestDatabase, query } from '@/tests/support/postgres';
import { clientsFor, spawnServer, type Clients } from '@/tests/support/server';
import type { Figure } from '../figure';
import { fillHistory } from './history';
import { arrivalOf, cellConfig, CELLS, reportOf, UES } from './population';

const UES_PER_CALL = 2_000;

export interface LargeServer extends Clients {
  readonly viewer: Clients;
  readonly databaseUrl: string;
  /** What it holds, as counted. */
  readonly size: Figure[];
  stop(): Promise<void>;
}

let shared: Promise<LargeServer> | undefined;

/** The real program with a large network and a month of history. It takes minutes to build, so benchmarks share it. */
export function largeServer(): Promise<LargeServer> {
  return (shared ??= build());
}

export async function stopLargeServer(): Promise<void> {
  const server = await shared?.catch(() => undefined);
  shared = undefined;
  await server?.stop();
}

async function build(): Promise<LargeServer> {
  const startedAt = performance.now();
  const database = await createTestDatabase();
  const databaseUrl = database.url;
  await fillHistory(databaseUrl);
  const server = await spawnServer(['--database-url', databaseUrl]);
  const stop = (): Promise<void> => server.stop().then(() => database.drop());
  try {
    await fillNetwork(server);
    const { credentials } = await addToken(server, 'viewer');
    const cells = await server.trpc.cells.list.query();
    const [{ count }] = (await query(databaseUrl, 'SELECT count(*) FROM decision')) as [{ count: string }];
    const size = [
      {
        name: 'The large server: live bearers',
        value: cells.reduce((sum, { usage }) => sum + usage.bearers, 0),
        unit: '',
      },
      { name: '  stored decisions', value: Number(count), unit: '' },
      { name: '  built in', value: Math.round((performance.now() - startedAt) / SECOND_MS), unit: 's' },
    ];
    return { ...server, viewer: clientsFor(server.url, credentials), databaseUrl, size, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function fillNetwork({ call }: Clients): Promise<void> {
  const cells = Array.from({ length: CELLS }, (_, index) => index);
  await call('PUT', '/cells', cells.map(cellConfig));
  let next = 0;
  const attachSome = async (): Promise<void> => {
    while (next < UES) {
      const ues = Array.from({ length: Math.min(UES_PER_CALL, UES - next) }, () => next++);
      await call(
        'POST',
        '/commands',
        ues.flatMap((ue) => arrivalOf(ue)),
      );
    }
  };
  await Promise.all([attachSome(), attachSome()]);
  await call(
    'POST',
    '/commands',
    cells.map((index) => reportOf(index, 0)),
  );
}
