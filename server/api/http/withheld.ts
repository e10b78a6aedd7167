import type { ServerResponse } from 'node:http';

/** Why a server that is alive serves nothing. */
export type Withheld = 'starting' | 'standby';

export const WITHHELD_WORDS: Record<Withheld, string> = {
  starting: 'Headroom is starting.',
  standby: 'This instance is a standby: another one is active.',
};

const PAGES: Record<Withheld, { title: string; text: string }> = {
  starting: { title: 'Headroom is starting', text: 'It is reading the state of the network from its database.' },
  standby: {
    title: 'This Headroom is on standby',
    text: "Another instance is active. Use that one's address, or the load balancer's. If it fails, this one takes over within seconds.",
  },
};

const STYLE = `
  :root { color-scheme: light dark }
  body { display: grid; place-items: center; min-height: 90vh; margin: 0; font: 15px/1.55 system-ui, sans-serif;
         background: light-dark(#f4f5f7, #0c0e12); color: light-dark(#15181e, #e8eaee) }
  main { max-width: 26rem; margin: 1rem; padding: 1.25rem 1.75rem; border-radius: 10px;
         background: light-dark(#fff, #14171d); border: 1px solid light-dark(#e2e4e9, #252a33) }
  h1 { font-size: 1.25rem; margin: 0.25rem 0 }
  small { font-size: 13px; color: light-dark(#505764, #a3aab8) }`;

/** It stands alone, since the console's own files are withheld too. */
export function sendWithheldPage(response: ServerResponse, why: Withheld): void {
  const { title, text } = PAGES[why];
  response.writeHead(503, {
    'Content-Type': 'text/html; charset=utf-8',
    'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
    'Cache-Control': 'no-store',
    'Retry-After': '1',
    Refresh: '2',
  });
  response.end(`<!doctype html><html lang="en-GB"><meta name="viewport" content="width=device-width">
<title>${title}</title><style>${STYLE}</style>
<main><h1>${title}</h1><p>${text}</p><p><small>The console opens here by itself once it can.</small></p></main></html>`);
}

/** So that Prometheus tells a standby from an instance that is down. */
export function sendWithheldMetrics(response: ServerResponse): void {
  response.writeHead(200, { 'Content-Type': 'text/plain; version=0.0.4; charset=utf-8' });
  response.end(
    '# HELP headroom_ready 1 while the server takes commands.\n# TYPE headroom_ready gauge\nheadroom_ready 0\n',
  );
}
