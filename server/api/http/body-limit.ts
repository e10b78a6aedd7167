import type { MiddlewareHandler } from 'hono';
import { Failure } from '../failure';

/**
 * Hono's own limit buffers a body before the caller is known, and throws on a request without a Content-Length
 * unless the global Request, which Next also uses, is replaced.
 */
export function limitBody(maxMib: number): MiddlewareHandler {
  const check = (bytes: number): void => {
    if (bytes > maxMib * 2 ** 20) throw new Failure(413, `The body is larger than ${maxMib} MiB.`);
  };
  return ({ req }, next) => {
    check(Number(req.header('Content-Length') ?? 0));
    if (req.header('Transfer-Encoding') !== undefined) req.raw = metered(req.raw, check);
    return next();
  };
}

function metered({ url, method, headers, signal, body }: Request, check: (bytesSoFar: number) => void): Request {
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
