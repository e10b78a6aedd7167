import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

/** By cell, or as a list of label sets with their values. */
type Values = Record<string, number | string> | [Record<string, string>, number | string][];

/** A stand-in for Prometheus on loopback. It answers a query from `series`, unless `fault` answers first. */
export async function startStandIn(series: Record<string, Values> = {}) {
  const server = http.createServer(async (request, response) => {
    const form = new URLSearchParams(await text(request).catch(() => ''));
    const query = form.get('query') ?? '';
    standIn.requests.push({ query, path: request.url, authorization: request.headers.authorization });
    if (standIn.fault) return standIn.fault(response);
    const values = standIn.series[query] ?? [];
    const labelled = Array.isArray(values) ? values : Object.entries(values).map(([cell, value]) => [{ cell }, value]);
    const result = labelled.map(([metric, value]) => ({ metric, value: [Number(form.get('time')), String(value)] }));
    response.end(JSON.stringify({ status: 'success', data: { resultType: 'vector', result } }));
    standIn.afterAnswer?.(query);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const standIn = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    series,
    requests: [] as { query: string; path?: string; authorization?: string }[],
    fault: undefined as ((response: http.ServerResponse) => void) | undefined,
    afterAnswer: undefined as ((query: string) => void) | undefined,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
  return standIn;
}

export const percent = (query: string) => ({ query, unit: 'percent' as const });
