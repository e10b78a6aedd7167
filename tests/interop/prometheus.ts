import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import getPort from 'get-port';
import { startProgram } from './program';

/** Debian's Prometheus on loopback, scraping four times a second whatever `exporter.page` gives. */
export async function startPrometheus(page: () => string[]) {
  const exporter = { page };
  const server = http.createServer((_request, response) => {
    response.writeHead(200, { 'Content-Type': 'text/plain; version=0.0.4' }).end(`${exporter.page().join('\n')}\n`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const targets = [`127.0.0.1:${(server.address() as AddressInfo).port}`];
  const config = { scrape_configs: [{ job_name: 'ran', scrape_interval: '250ms', static_configs: [{ targets }] }] };
  const port = await getPort({ host: '127.0.0.1' });
  const program = await startProgram('prometheus', port, config, (folder) => [`--storage.tsdb.path=${folder}`]);
  return {
    url: program.url,
    exporter,
    query: async (query: string) =>
      (await (await fetch(`${program.url}/api/v1/query?${new URLSearchParams({ query })}`)).json()).data.result,
    async stop() {
      await program.stop();
      server.close();
    },
  };
}
