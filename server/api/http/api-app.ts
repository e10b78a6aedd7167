import { Hono, type MiddlewareHandler } from 'hono';
import { routePath } from 'hono/route';
import { contextFor, type Services } from '../context';
import { Failure, toFailure } from '../failure';
import { createMetrics } from '../metrics/metrics';
import { createRestApp, ROUTES } from '../rest/app';
import { appRouter } from '../trpc/router';
import { createAuthApp, type Exposure } from './auth-app';
import { limitBody } from './body-limit';
import { tokenHolder } from './callers';
import { limitIntake } from './intake';
import type { AnswerCounts } from './http-server';
import { MAX_BODY_MIB } from './limits';
import { problemAnswer } from './problem';
import { serveTrpc } from './trpc-handler';
import { Turnstile } from './turnstile';
import { CAPTURE_UPLOAD_PATH, serveCaptureUploads, serveUploads, UPLOAD_PATH } from './upload-handler';

/** They have a limit of their own. */
const UPLOAD_PATHS = new Set([
  UPLOAD_PATH,
  CAPTURE_UPLOAD_PATH,
  ...ROUTES.filter(({ upload }) => upload).map(({ path }) => `/api/v1${path}`),
]);

/** Everything that is not a page. */
export function createApiApp(services: Services, exposure: Exposure, answers: AnswerCounts): Hono {
  const app = new Hono();
  const turnstile = new Turnstile();
  const metrics = createMetrics(services, { turnstile, answers });

  app.onError((error, c) => {
    const failure = toFailure(error, services.runtime);
    // A caller that hangs up in mid-body is no fault of the server's.
    if (failure.status === 500 && !isHangUp(error))
      services.logger.error({ err: error, route: routePath(c) }, 'A request failed');
    const { body, status, headers } = problemAnswer(failure);
    return c.body(body, status, headers);
  });
  app.use(unless((path) => UPLOAD_PATHS.has(path), limitBody(MAX_BODY_MIB)));
  // Not for signing in, where a stranger could hold the budget by sending slowly.
  app.use(
    unless(
      (path) => UPLOAD_PATHS.has(path) || path.startsWith('/api/auth/'),
      limitIntake(() => (turnstile.refused.bodies += 1)),
    ),
  );

  app.get('/healthz', (c) => c.text('alive\n'));
  app.get('/readyz', async (c) => c.text(await services.runtime.read(() => 'ready\n')));
  app.get('/metrics', async (c) => c.body(await metrics.render(), 200, { 'Content-Type': metrics.contentType }));

  app.route('/api/auth', createAuthApp(services, exposure));
  app.route(
    '/api/v1',
    createRestApp(
      async ({ headers }) => contextFor(services, await tokenHolder(services.accounts, headers)),
      turnstile,
    ),
  );
  app.post(UPLOAD_PATH, serveUploads(services, exposure.openDemo, turnstile));
  app.post(CAPTURE_UPLOAD_PATH, serveCaptureUploads(services, exposure.openDemo, turnstile));
  app.all('/api/trpc/*', serveTrpc(appRouter, services, exposure.openDemo, turnstile));
  app.all('*', () => {
    throw new Failure(404, 'There is no such call. /api/v1/openapi.json lists them.');
  });
  return app;
}

/** Hono's `except` runs a router and a chain of its own for each request. */
function unless(isExempt: (path: string) => boolean, middleware: MiddlewareHandler): MiddlewareHandler {
  return (c, next) => (isExempt(c.req.path) ? next() : middleware(c, next));
}

function isHangUp(error: NodeJS.ErrnoException): boolean {
  return error.code === 'ECONNRESET' && error.message === 'aborted';
}
