import type { Server } from 'node:http';
import { PACKAGE_ROOT } from '@/server/package-root';
import type { Handler } from './http-server';
import { securePage } from './security-headers';

export interface Pages {
  readonly handle: Handler;
  close(): Promise<void>;
}

/** Next serves the console's pages and nothing else, which keeps the engine out of its bundler. */
export async function startPages(httpServer: Server, dev: boolean): Promise<Pages> {
  process.env.NEXT_TELEMETRY_DISABLED = '1';
  const { default: next } = await import('next');
  const app = next({ dev, dir: PACKAGE_ROOT, httpServer, quiet: !dev });
  await withoutChatter(() => app.prepare());
  const handle = app.getRequestHandler();
  return {
    handle(request, response) {
      securePage(request, response, dev);
      return handle(request, response);
    },
    close: () => app.close(),
  };
}

/** Next prints its timings even when told to be quiet. Its warnings and errors still show. */
async function withoutChatter(work: () => Promise<void>): Promise<void> {
  const { log } = console;
  console.log = () => undefined;
  try {
    await work();
  } finally {
    console.log = log;
  }
}
