import type { HttpBindings } from '@hono/node-server';
import type { AnyTRPCRouter } from '@trpc/server';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import type { Context as Exchange, Handler } from 'hono';
import { MAX_CALLS_PER_BATCH } from '@/server/services/schemas/live';
import type { Actor } from '@/server/services/schemas/roles';
import { contextFor, type Services } from '../context';
import { toFailure } from '../failure';
import { toTrpcError, type ConsoleContext } from '../trpc/base';
import { consoleCaller, type Caller } from './callers';
import { checkNesting } from './nesting';
import type { Turnstile } from './turnstile';

/** No procedure is reached until the caller is known. */
export function serveTrpc(router: AnyTRPCRouter, services: Services, openDemo: boolean, turnstile: Turnstile): Handler {
  const door = { accounts: services.accounts, openDemo };
  const admit = async (c: Exchange, isSubscription: boolean): Promise<Caller> => {
    const caller = await consoleCaller(door, c.req.raw.headers, { renew: true });
    turnstile.admit(caller.actor, 'other');
    checkNesting(c.req.method === 'POST' ? await c.req.raw.clone().text() : (c.req.query('input') ?? ''));
    if (isSubscription) holdPlace(c, turnstile, caller.actor);
    return caller;
  };
  return (c) =>
    fetchRequestHandler({
      endpoint: '/api/trpc',
      req: c.req.raw,
      router,
      maxBatchSize: MAX_CALLS_PER_BATCH,
      createContext: async ({ req: { headers }, resHeaders, info }): Promise<ConsoleContext> => {
        resHeaders.set('Cache-Control', 'no-store');
        const { actor, cookies = [] } = await admit(c, info.type === 'subscription').catch((error: unknown) => {
          const failure = toFailure(error, services.runtime);
          if (failure.status === 429) resHeaders.set('Retry-After', String(failure.retryAfterSeconds));
          throw toTrpcError(failure, error);
        });
        for (const cookie of cookies) resHeaders.append('Set-Cookie', cookie);
        const identifyAgain = async (): Promise<typeof actor> =>
          (await consoleCaller(door, headers, { renew: false })).actor;
        return { identifyAgain, ...contextFor(services, actor) };
      },
      onError: ({ error, path }) => {
        if (error.code === 'INTERNAL_SERVER_ERROR')
          services.logger.error({ err: error.cause ?? error, path }, 'A request failed');
      },
    });
}

/** For as long as the connection lasts, however the subscription ends. */
function holdPlace(c: Exchange, turnstile: Turnstile, actor: Actor): void {
  const outgoing = (c.env as HttpBindings | undefined)?.outgoing;
  if (outgoing && !outgoing.destroyed) outgoing.once('close', turnstile.subscribe(actor));
}
