import { createTRPCClient, httpLink, httpSubscriptionLink, splitLink } from '@trpc/client';
import type { AppRouter } from '@/server/api/trpc/router';
import type { ServeFlags } from '@/server/cli/serving/settings';
import { HEADROOM, startNode } from './cli';
import { eventSourceOver } from './event-source';
import { createTestDatabase } from './postgres';

export const API_TOKEN = 'a-token-for-the-tests-alone';

/** A running server's two APIs: as an administrator, unless other credentials are given. */
export function clientsFor(
  url: string,
  credentials: Record<string, string> = { Authorization: `Bearer ${API_TOKEN}` },
) {
  /** Any path of the server, with the body as it is given. */
  const send = (path: string, init: RequestInit = {}) =>
    fetch(new URL(path, url), { ...init, headers: { ...credentials, ...init.headers } });
  const rest = (method: string, path: string, body?: unknown, headers: Record<string, string> = {}) =>
    send(`/api/v1${path}`, {
      method,
      headers: { 'Content-Type': 'application/json', ...headers },
      body: body === undefined ? undefined : JSON.stringify(body),
    });
  /** The answer's body. Anything but 200 throws. */
  const call = async (method: string, path: string, body?: unknown) => {
    const response = await rest(method, path, body);
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${await response.text()}`);
    return response.json();
  };
  const trpc = createTRPCClient<AppRouter>({
    links: [
      splitLink({
        condition: (operation) => operation.type === 'subscription',
        true: httpSubscriptionLink({ url: `${url}/api/trpc`, EventSource: eventSourceOver(send) }),
        false: httpLink({ url: `${url}/api/trpc`, headers: credentials }),
      }),
    ],
  });
  return { url, send, rest, call, trpc };
}
export type Clients = ReturnType<typeof clientsFor>;

/** A server without pages inside this process, on a new database unless the flags name one. */
export async function startTestServer(flags: ServeFlags = {}) {
  const { resolveSettings } = await import('@/server/cli/serving/settings');
  const { startServer } = await import('@/server/cli/serving/start');
  const database = flags.databaseUrl ? undefined : await createTestDatabase();
  const settings = resolveSettings(
    { port: '0', logLevel: 'silent', databaseUrl: database?.url, ...flags },
    { NODE_ENV: 'test', HEADROOM_API_TOKEN: API_TOKEN },
  );
  const server = await startServer({ ...settings, pages: 'none', mayHaveStandby: false });
  const stop = async () => {
    await server.stop();
    await database?.drop();
  };
  const { services, setUpLink } = server;
  return { ...clientsFor(server.url), services, setUpLink, databaseUrl: String(settings.databaseUrl), stop };
}

export type TestServer = Awaited<ReturnType<typeof startTestServer>>;

/** `headroom serve` as a real process, on any free port unless the arguments name one. */
export async function spawnServer(args: string[]) {
  const program = startNode([HEADROOM, 'serve', '--port', '0', ...args], {
    env: { NODE_ENV: 'production', HEADROOM_API_TOKEN: API_TOKEN },
  });
  const [url] = await program.waitFor(/(?<=running at )\S+/);
  const stop = (signal: NodeJS.Signals = 'SIGINT') => {
    program.child.kill(signal);
    return program.finished;
  };
  return { ...clientsFor(url), ...program, stop };
}
