import { once } from 'node:events';
import { get } from 'node:http';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROUTES } from '@/server/api/rest/app';
import { startTestServer, type TestServer } from '../../support/server';
import { cell, expectProblem } from '../fixtures';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer({ publicUrl: 'https://noc.example' })));
afterAll(() => server.stop());

describe('the token', () => {
  test.for(ROUTES)('$method $path needs it', async ({ method, path }) => {
    const response = await fetch(`${server.url}/api/v1${path}`, { method });
    expect(response.headers.get('WWW-Authenticate')).toBe('Bearer');
    expect(await expectProblem(response, 401)).toContain('Authorization');
  });

  test.for(['Bearer wrong', 'Bearer', 'Basic YTpi'])('"%s" changes nothing', async (Authorization) => {
    await expectProblem(server.rest('PUT', '/cells', [cell('a')], { Authorization }), 401);
    expect(await server.call('GET', '/cells')).toEqual([]);
  });

  test.for(['/healthz', '/readyz'])('%s answers HTTP/1.0 with no Host, as HAProxy asks', async (path) => {
    const socket = net.connect(Number(new URL(server.url).port), '127.0.0.1');
    socket.write(`GET ${path} HTTP/1.0\r\n\r\n`);
    expect(await text(socket)).toMatch(/^HTTP\/1.1 200 /);
  });

  test.for(['/healthz', '/readyz', '/api/v1/openapi.json'])('%s needs none', async (path) => {
    expect((await fetch(server.url + path)).status).toBe(200);
  });
});

describe('Host', () => {
  /** `fetch` will not send another Host. */
  async function statusOf(path: string, host: string) {
    const [response] = await once(get(server.url + path, { headers: { host }, agent: false }), 'response');
    return response.resume().statusCode;
  }

  test.for([
    ['localhost:3000', 200],
    ['[::1]:3000', 200],
    ['NOC.example', 200],
    ['other.example', 403],
    ['localhost.other.example', 403],
    ['not a name', 403],
  ] as const)('%s gets %i', async ([host, status]) => {
    expect(await statusOf('/api/v1/openapi.json', host)).toBe(status);
  });

  test('guards pages and the console too, but not the probes', async () => {
    const paths = ['/', '/api/trpc/cells.list', '/healthz', '/readyz'];
    expect(await Promise.all(paths.map((path) => statusOf(path, 'other.example')))).toEqual([403, 403, 200, 200]);
  });
});

describe('Origin', () => {
  test.for(['https://other.example', 'http://noc.example', 'http://127.0.0.1', 'null'])(
    '%s is refused',
    async (Origin) => {
      await expectProblem(server.rest('PUT', '/cells', [cell('a')], { Origin }), 403, 'Origin');
      const headers = { Origin, 'Content-Type': 'application/json' };
      const body = JSON.stringify(cell('a'));
      await expectProblem(server.send('/api/trpc/cells.add', { method: 'POST', headers, body }), 403, 'Origin');
      expect(await server.call('GET', '/cells')).toEqual([]);
    },
  );

  test("the server's own and its public one are allowed", async () => {
    for (const Origin of [server.url, 'https://noc.example']) {
      expect((await server.rest('PUT', '/cells', [], { Origin })).status).toBe(200);
    }
  });
});
