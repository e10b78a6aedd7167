import http from 'node:http';
import https from 'node:https';
import { formatDuration, SECOND_MS } from '@/lib/time';

const ANSWER_WITHIN_MS = 10 * SECOND_MS;

const CAUSES: Partial<Record<string, string>> = {
  ECONNREFUSED: 'The connection was refused.',
  ECONNRESET: 'The connection was closed without an answer.',
  ENOTFOUND: 'Its host name is not known.',
  EAI_AGAIN: 'Its host name could not be looked up.',
  EPROTO: 'It does not speak TLS at this address.',
};

/** The receiver's fault, in words for an administrator. */
export class DeliveryError extends Error {
  override readonly name = 'DeliveryError';
}

interface PostOptions {
  readonly signal: AbortSignal;
  readonly headers?: Record<string, string>;
  readonly timeoutMs?: number;
}

/** Resolves on any 2xx. The answer's body is never read, and a redirect is never followed. */
export function postJson(url: URL, body: string, options: PostOptions): Promise<void> {
  const { signal, timeoutMs = ANSWER_WITHIN_MS } = options;
  const headers = { 'Content-Type': 'application/json', 'User-Agent': 'Headroom', ...options.headers };
  return new Promise((resolve, reject) => {
    const request = (url.protocol === 'https:' ? https : http).request(url, {
      method: 'POST',
      headers,
      signal,
      agent: false,
    });
    const finish = (fault?: string): void => {
      clearTimeout(timer);
      request.destroy();
      if (fault === undefined) resolve();
      else reject(new DeliveryError(fault));
    };
    const timer = setTimeout(() => finish(`It did not answer within ${formatDuration(timeoutMs)}.`), timeoutMs);
    request.on('response', ({ statusCode = 0 }) => finish(faultIn(statusCode)));
    request.on('error', (error) => finish(whyUnreachable(error)));
    request.end(body);
  });
}

export function whyUnreachable({ code = '', message }: NodeJS.ErrnoException): string {
  return CAUSES[code] ?? `It could not be reached: ${message || code}.`;
}

export function faultIn(status: number): string | undefined {
  if (status >= 200 && status < 300) return undefined;
  const answer = `It answered ${status} ${http.STATUS_CODES[status] ?? ''}`.trim();
  return status >= 300 && status < 400
    ? `${answer}. Redirects are not followed: give the final address.`
    : `${answer}.`;
}
