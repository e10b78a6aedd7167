import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import { Hono } from 'hono';
import { routePath } from 'hono/route';
import type { Logger } from 'pino';
import type { Services } from '@/server/services/context';
import { Failure, toFailure } from '../failure';
import { createRestApp } from '../rest/app';
import { appRouter } from '../trpc/router';
import { limitBody } from './body-limit';
import { createMetrics } from './metrics';
import { problemAnswer } from './problem';
import { checkToken } from './token';

const MAX_BODY_MIB = 16;

export interface ApiOptions {
  readonly services: Services;
  readonly logger: Logger;
  readonly apiToken: string | undefined;
}

/** Everything that is not a page. */
export function createApiApp({ services, logger, apiToken }: ApiOptions): Hono {
  const app = new Hono();
  const metrics = createMetrics(services.runtime);

  app.onError((error, c) => {
    const failure = toFailure(error, services.runtime);
    if (failure.status === 500) logger.error({ err: error, route: routePath(c) }, 'A request failed');
    const { body, status, headers } = problemAnswer(failure);
    return c.body(body, status, headers);
  });
  app.use(limitBody(MAX_BODY_MIB));

  app.get('/healthz', (c) => c.text('alive\n'));
  app.get('/readyz', async (c) => c.text(await services.runtime.read(() => 'ready\n')));
  app.get('/metrics', async (c) => c.body(await metrics.render(), 200, { 'Content-Type': metrics.contentType }));

  app.route(
    '/api/v1',
    createRestApp((request) => {
      checkToken(request, apiToken);
      return Promise.resolve({ ...services, actor: { id: 'api', name: 'API', role: 'administrator' } });
    }),
  );
  app.all('/api/trpc/*', (c) =>
    fetchRequestHandler({
      endpoint: '/api/trpc',
      req: c.req.raw,
      router: appRouter,
      createContext: () => ({ ...services, actor: { id: 'console', name: 'Console', role: 'administrator' as const } }),
      onError: ({ error, path }) => {
        if (error.code === 'INTERNAL_SERVER_ERROR')
          logger.error({ err: error.cause ?? error, path }, 'A request failed');
      },
    }),
  );
  app.all('*', () => {
    throw new Failure(404, 'There is no such call. /api/v1/openapi.json lists them.');
  });
  return app;
}
