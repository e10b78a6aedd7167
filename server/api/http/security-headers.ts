import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';

const POLICY = 'content-security-policy';

/** For every answer. Its policy allows nothing, and a page replaces it. */
export function securityHeaders(publicUrl: URL | undefined): Map<string, string> {
  const headers = new Map([
    [POLICY, "default-src 'none'; frame-ancestors 'none'"],
    ['x-content-type-options', 'nosniff'],
    ['x-frame-options', 'DENY'],
    ['referrer-policy', 'same-origin'],
    ['cross-origin-resource-policy', 'same-origin'],
  ]);
  if (publicUrl?.protocol === 'https:') headers.set('strict-transport-security', 'max-age=31536000');
  return headers;
}

/** A page runs only this server's script files, and the inline scripts that carry this answer's nonce. */
export function securePage(request: IncomingMessage, response: ServerResponse, dev: boolean): void {
  const nonce = randomBytes(16).toString('base64');
  const policy = [
    "default-src 'self'",
    // React's development build rebuilds stack traces with eval.
    `script-src 'self' 'nonce-${nonce}'${dev ? " 'unsafe-eval'" : ''}`,
    // Charts, popovers and toasts are placed by style attributes, which cannot carry a nonce.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
  response.setHeader(POLICY, policy);
  response.setHeader('cross-origin-opener-policy', 'same-origin');
  response.setHeader('permissions-policy', 'camera=(), geolocation=(), microphone=()');
  // Next finds the nonce in the first of these, and the root layout in the second.
  request.headers[POLICY] = policy;
  request.headers['x-nonce'] = nonce;
}
