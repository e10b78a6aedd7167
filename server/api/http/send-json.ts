import type { HttpBindings } from '@hono/node-server';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import type { Context as Exchange } from 'hono';

/** Straight to the socket: a `Response` and its stream cost more than deciding and storing a command. */
export function sendJson(c: Exchange, answer: unknown): Response {
  const outgoing = (c.env as HttpBindings | undefined)?.outgoing;
  // Hono answers HEAD by running the GET and sending a response of its own.
  if (!outgoing || c.req.method === 'HEAD') return c.json(answer as object);
  outgoing.setHeader('Content-Type', 'application/json').end(JSON.stringify(answer));
  return RESPONSE_ALREADY_SENT;
}
