import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

/** A receiver on loopback. It answers with `hook.status`, or never while that is "hang". */
export async function startWebhook(status: number | 'hang' = 200) {
  const requests: { path?: string; headers: http.IncomingHttpHeaders; body: string; status: typeof status }[] = [];
  const server = http.createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    requests.push({ path: request.url, headers: request.headers, body, status: hook.status });
    if (hook.status !== 'hang') response.writeHead(hook.status, { Location: '/elsewhere' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const hook = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    status,
    requests,
    /** The bodies that it answered with 200. */
    taken: () => requests.filter((request) => request.status === 200).map(({ body }) => JSON.parse(body)),
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
  return hook;
}
