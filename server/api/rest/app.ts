import { Hono, type HonoRequest } from 'hono';
import type { z } from 'zod';
import { InputError, parseInput } from '@/lib/input-error';
import { authorise } from '@/server/services/access';
import { screenFor } from '@/server/services/accounts/privacy/screen';
import type { Context } from '../context';
import { Failure, failureFor } from '../failure';
import { uploadedBytes } from '../http/body-limit';
import { readJson } from '../http/read-json';
import { sendJson } from '../http/send-json';
import type { Turnstile } from '../http/turnstile';
import { alarmRoutes } from './alarms';
import { captureRoutes } from './captures';
import { cellRoutes } from './cells';
import { controlRoutes } from './controls';
import { feedRoutes } from './feeds';
import { flowRoutes } from './flows';
import { importRoutes } from './imports';
import { describeApi, jsonSchema } from './openapi';
import { policyRoutes } from './policies';
import type { Route } from './route';
import { signallingRoutes } from './signalling';
import { trafficRoutes } from './traffic';

export const ROUTES: readonly Route[] = [
  ...policyRoutes,
  ...cellRoutes,
  ...trafficRoutes,
  ...controlRoutes,
  ...alarmRoutes,
  ...importRoutes,
  ...feedRoutes,
  ...captureRoutes,
  ...signallingRoutes,
  ...flowRoutes,
];

export function createRestApp(authenticate: (request: Request) => Promise<Context>, turnstile: Turnstile): Hono {
  const app = new Hono();
  const description = describeApi(ROUTES);
  app.get('/openapi.json', (c) => c.json(description));

  for (const route of ROUTES) {
    const maxEntries = route.body && jsonSchema(route.body, 'input').maxItems;
    const lane = route.path === '/commands' ? 'commands' : 'other';
    app.on(route.method, honoPath(route), async (c) => {
      const context = await authenticate(c.req.raw);
      turnstile.admit(context.actor, lane);
      authorise(context.actor, route.role);
      try {
        const answer = await route.handle(context, {
          params: parseIf(route.params, c.req.param()),
          query: parseIf(route.query, readQuery(c.req)),
          headers: parseIf(route.headers, headersFor(route, c.req)),
          body: route.body && parseInput(route.body, withinLimit(await readJson(c.req), maxEntries)),
          file: new Uint8Array(route.file ? await c.req.arrayBuffer() : []),
          upload: () => uploadedBytes(c.req.raw),
        });
        return sendJson(c, await screenFor(context, answer));
      } catch (error) {
        const failure = await failureFor(context, error);
        throw failure.status === 500 ? error : failure;
      }
    });
  }
  for (const route of ROUTES) {
    const methods = ROUTES.filter((other) => other.path === route.path).map((other) => other.method);
    app.all(honoPath(route), (c) => {
      c.header('Allow', methods.join(', '));
      throw new Failure(405, `${route.path} takes ${methods.join(' or ')}, not ${c.req.method}.`);
    });
  }
  return app;
}

function honoPath({ path }: Route): string {
  return path.replace(/\{(\w+)\}/g, ':$1');
}

function parseIf(schema: z.ZodType | undefined, input: unknown): unknown {
  return schema && parseInput(schema, input);
}

/** `?cell=&limit=` means the same as leaving them out. */
function readQuery(request: HonoRequest): Record<string, string> {
  const given = [...new URL(request.url).searchParams].filter(([, value]) => value !== '');
  const query = Object.fromEntries(given);
  const repeated = given.find(([name, value]) => query[name] !== value);
  if (repeated) throw InputError.of([{ field: repeated[0], message: 'takes only one value' }]);
  return query;
}

/** Comes before the schema, which would check every entry of however long a list. */
function withinLimit(body: unknown, maxEntries = Infinity): unknown {
  if (!Array.isArray(body) || body.length <= maxEntries) return body;
  const message = `must have at most ${maxEntries} entries`;
  throw new Failure(413, `The body ${message}, and has ${body.length}. Send it in parts.`, [{ field: '', message }]);
}

function headersFor(route: Route, request: HonoRequest): Record<string, string | undefined> {
  return Object.fromEntries(Object.keys(route.headers?.shape ?? {}).map((name) => [name, request.header(name)]));
}
