import type { IncomingMessage } from 'node:http';
import type { HttpBindings } from '@hono/node-server';
import type { MiddlewareHandler } from 'hono';
import { SECOND_MS } from '@/lib/time';
import { MAX_UPLOAD_MIB, TOO_LARGE } from '@/server/services/schemas/imports';
import { Failure } from '../failure';
import { BODY_WITHIN_MS } from './limits';

/**
 * Hono's own limit buffers a body before the caller is known, and throws on a request without a Content-Length
 * unless the global Request, which Next also uses, is replaced.
 */
export function limitBody(maxMib: number, withinMs = BODY_WITHIN_MS): MiddlewareHandler {
  const check = sizeCheck(maxMib, `The body is larger than ${maxMib} MiB.`);
  return ({ req, env }, next) => {
    check(Number(req.header('Content-Length') ?? 0));
    if (req.header('Transfer-Encoding') !== undefined) req.raw = metered(req.raw, check);
    const incoming = (env as HttpBindings | undefined)?.incoming;
    return incoming && req.method !== 'GET' ? unlessBodyIsLate(incoming, withinMs, next()) : next();
  };
}

/** Once the body is in, the work may take as long as it needs. */
function unlessBodyIsLate(incoming: IncomingMessage, withinMs: number, work: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      if (!incoming.complete) reject(new Failure(408, `The body did not arrive within ${withinMs / SECOND_MS} s.`));
    }, withinMs);
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}

/** For the calls that `limitBody` leaves out, once they know who is calling. */
export function uploadedBytes(request: Request): AsyncIterable<Uint8Array> {
  const check = sizeCheck(MAX_UPLOAD_MIB, TOO_LARGE);
  check(Number(request.headers.get('Content-Length') ?? 0));
  if (request.headers.get('Content-Type')?.startsWith('multipart/')) {
    throw new Failure(400, 'Send the file itself as the body, not a form: with curl, --data-binary @FILE.');
  }
  // Lazily, so that the body of a call that is refused meanwhile is left for the server to drain.
  return (async function* () {
    yield* (metered(request, check).body ?? []) as AsyncIterable<Uint8Array>;
  })();
}

function sizeCheck(maxMib: number, refusal: string): (bytes: number) => void {
  return (bytes) => {
    if (bytes > maxMib * 2 ** 20) throw new Failure(413, refusal);
  };
}

export function metered({ url, method, headers, signal, body }: Request, check: (bytesSoFar: number) => void): Request {
  let bytes = 0;
  const meter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      check((bytes += chunk.length));
      controller.enqueue(chunk);
    },
  });
  // Cancelling would close the connection before the refusal is sent.
  const init = { method, headers, signal, body: body?.pipeThrough(meter, { preventCancel: true }), duplex: 'half' };
  return new Request(url, init);
}
