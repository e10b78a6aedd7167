import type { AnyTRPCRouter } from '@trpc/server';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import type { Handler } from 'hono';
import type { Services } from '../context';
import { toFailure } from '../failure';
import { toTrpcError, type ConsoleContext } from '../trpc/base';
import { consoleCaller } from './callers';

/** No procedure is reached until the caller is known. */
export function serveTrpc(router: AnyTRPCRouter, services: Services, openDemo: boolean): Handler {
  const door = { accounts: services.accounts, openDemo };
  return (c) =>
    fetchRequestHandler({
      endpoint: '/api/trpc',
      req: c.req.raw,
      router,
      createContext: async ({ req: { headers }, resHeaders }): Promise<ConsoleContext> => {
        resHeaders.set('Cache-Control', 'no-store');
        const { actor, cookies = [] } = await consoleCaller(door, headers, { renew: true }).catch((error: unknown) => {
          throw toTrpcError(toFailure(error, services.runtime), error);
        });
        for (const cookie of cookies) resHeaders.append('Set-Cookie', cookie);
        const identifyAgain = async (): Promise<typeof actor> =>
          (await consoleCaller(door, headers, { renew: false })).actor;
        return { ...services, actor, identifyAgain };
      },
      onError: ({ error, path }) => {
        if (error.code === 'INTERNAL_SERVER_ERROR')
          services.logger.error({ err: error.cause ?? error, path }, 'A request failed');
      },
    });
}
