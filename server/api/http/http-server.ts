import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure } from '../failure';
import { urlOf } from './http-address';
import { HEADERS_WITHIN_MS, UPLOAD_WITHIN_MS } from './limits';
import { checkHostAndOrigin, type Addresses } from './origin-guard';
import { problemAnswer } from './problem';
import { sendWithheldMetrics, sendWithheldPage, WITHHELD_WORDS, type Withheld } from './withheld';
import { securityHeaders } from './security-headers';

const API_PATH = /^\/(api\/|(healthz|readyz|metrics)(\?|$))/;
/** Load balancers probe these by whatever name they like, and HAProxy by none. */
const PROBE_PATH = /^\/(healthz|readyz)(\?|$)/;
const CONSOLE_API = '/api/trpc/';
const CLOSING_GRACE_MS = 200;
const TIMEOUTS = {
  headersTimeout: HEADERS_WITHIN_MS,
  requestTimeout: UPLOAD_WITHIN_MS,
  connectionsCheckingInterval: 2_000,
  // Longer than clients keep an idle connection, so that it is never closed under a request.
  keepAliveTimeout: 65_000,
};

export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** By the first digit of the status. */
export type AnswerCounts = ReadonlyMap<number, number>;

export interface HttpServer {
  readonly url: string;
  readonly server: Server;
  readonly answers: AnswerCounts;
  /** Until this is called, the server is alive but not ready. */
  open(handlers: { api: Handler; pages: Handler }): void;
  /** Undoes `open`. */
  withhold(why: Withheld): void;
  /** Ends the live subscriptions, so that their consoles dial again and find the active instance. */
  dropConsoles(): void;
  close(): Promise<void>;
}

/** Takes the port first of all, so that a taken one is reported before anything slow begins. */
export async function listen(port: number, addresses: Addresses): Promise<HttpServer> {
  let handlers: { api: Handler; pages: Handler } | Withheld = 'starting';
  const consoleCalls = new Set<ServerResponse>();
  const headers = securityHeaders(addresses.publicUrl);
  const answers = new Map([2, 3, 4, 5].map((kind) => [kind, 0]));
  function count(this: ServerResponse): void {
    const kind = Math.floor(this.statusCode / 100);
    if (this.headersSent) answers.set(kind, (answers.get(kind) ?? 0) + 1);
  }
  const server = createServer(TIMEOUTS, (request, response) => {
    for (const [name, value] of headers) response.setHeader(name, value);
    response.on('close', count);
    const path = request.url ?? '/';
    const isProbe = PROBE_PATH.test(path);
    if (isProbe) request.headers.host = 'localhost';
    const refusal = isProbe ? undefined : checkHostAndOrigin(request.headers, addresses);
    if (refusal) return refuse(response, refusal);
    if (typeof handlers === 'string') return answerWithheld(request, response, handlers);
    if (path.startsWith(CONSOLE_API)) {
      consoleCalls.add(response);
      response.on('close', () => consoleCalls.delete(response));
    }
    (API_PATH.test(path) ? handlers.api : handlers.pages)(request, response).catch(() => response.destroy());
  });

  try {
    await once(server.listen(port, addresses.host), 'listening');
  } catch (error) {
    throw new Error(explainListenError(error as NodeJS.ErrnoException, addresses.host, port), { cause: error });
  }

  return {
    url: urlOf(addresses.host, (server.address() as AddressInfo).port),
    server,
    answers,
    open: (ready) => (handlers = ready),
    withhold: (why) => (handlers = why),
    dropConsoles: () => consoleCalls.forEach((response) => response.destroy()),
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      // Last answers get a moment to leave. Live subscriptions would stay open for ever.
      await Promise.race([closed, sleep(CLOSING_GRACE_MS)]);
      server.closeAllConnections();
    },
  };
}

function answerWithheld({ url = '/', headers }: IncomingMessage, response: ServerResponse, why: Withheld): void {
  const [path] = url.split('?');
  if (path === '/healthz') response.end('alive\n');
  else if (path === '/metrics') sendWithheldMetrics(response);
  else if (!API_PATH.test(url) && headers.accept?.includes('text/html')) sendWithheldPage(response, why);
  else refuse(response, new Failure(503, WITHHELD_WORDS[why]));
}

function refuse(response: ServerResponse, failure: Failure): void {
  const { status, headers, body } = problemAnswer(failure);
  response.writeHead(status, headers).end(body);
}

function explainListenError({ code, message }: NodeJS.ErrnoException, host: string, port: number): string {
  if (code === 'EADDRINUSE') return `Port ${port} on ${host} is already in use. Choose another with --port.`;
  if (code === 'EACCES') return `This user may not listen on port ${port}. Choose one above 1023 with --port.`;
  if (code === 'EADDRNOTAVAIL' || code === 'ENOTFOUND')
    return `${host} is not an address of this machine. Check --host.`;
  return `Cannot listen on ${host}:${port}: ${message}`;
}
