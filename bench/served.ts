import { execFile } from 'node:child_process';
import http from 'node:http';

import { promisify } from 'node:util';
import { createTestDatabase } from '@/tests/support/postgres';
import { API_TOKEN, spawnServer } from '@/tests/support/server';
import { cellsFor, inCalls, Traffic } from './engine-traffic';

type Server = Awaited<ReturnType<typeof spawnServer>>;

const HEADERS = { Authorization: `Bearer ${API_TOKEN}`, 'Content-Type': 'application/json' };

/** A real server, on a database of its own, that holds the engine benchmark's network. */
export interface Served {
  server: Server;
  readonly traffic: Traffic;
  readonly start: () => Promise<Server>;
}

export async function withBearers<Value>(bearers: number, work: (served: Served) => Promise<Value>): Promise<Value> {
  const database = await createTestDatabase();
  const start = (): Promise<Server> => spawnServer(['--api-only', '--database-url', database.url]);
  const served = { server: await start(), traffic: new Traffic(cellsFor(bearers)), start };
  try {
    const cells = [...served.traffic.network.cells.values()].map(({ config }) => config);
    await served.server.call('PUT', '/cells', cells);
    for (const body of inCalls(served.traffic.fill(bearers))) await post(served.server, body);
    return await work(served);
  } finally {
    await served.server.stop();
    await database.drop();
  }
}

/** Far lighter than `fetch`, which matters where client and server share the processors. */
export async function post({ url }: Server, commands: string): Promise<Buffer> {
  const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
    http
      .request(`${url}/api/v1/commands`, { method: 'POST', headers: HEADERS }, resolve)
      .on('error', reject)
      .end(commands);
  });
  const answer = Buffer.concat(await response.toArray());
  if (response.statusCode !== 200) throw new Error(`The server refused a call: ${answer.toString()}`);
  return answer;
}

export async function liveBearers(server: Server): Promise<number> {
  return Number(/^headroom_bearers (\d+)$/m.exec(await (await server.send('/metrics')).text())?.[1]);
}

export async function residentMb({ child }: Server): Promise<number> {
  const { stdout } = await promisify(execFile)('ps', ['-o', 'rss=', '-p', String(child.pid)]);
  return (Number(stdout) * 1_024) / 1e6;
}
