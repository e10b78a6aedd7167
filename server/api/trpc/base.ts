import { initTRPC, TRPCError, type TRPC_ERROR_CODE_KEY } from '@trpc/server';
import { z } from 'zod';
import { plainMessages } from '@/lib/input-error';
import { authorise } from '@/server/services/access';
import type { Context } from '@/server/services/context';
import type { Role } from '@/server/services/schemas/roles';
import { Failure, toFailure, type FailureStatus } from '../failure';

// tRPC calls the input schemas itself, so their wording has to be the default.
z.config({ customError: plainMessages });

const CODES: Record<FailureStatus, TRPC_ERROR_CODE_KEY> = {
  400: 'BAD_REQUEST',
  401: 'UNAUTHORIZED',
  403: 'FORBIDDEN',
  404: 'NOT_FOUND',
  405: 'METHOD_NOT_SUPPORTED',
  409: 'CONFLICT',
  413: 'PAYLOAD_TOO_LARGE',
  429: 'TOO_MANY_REQUESTS',
  500: 'INTERNAL_SERVER_ERROR',
  503: 'SERVICE_UNAVAILABLE',
};

const trpc = initTRPC
  .context<Context>()
  .meta<{ role: Role }>()
  .create({
    isDev: false,
    errorFormatter: ({ shape, error }) => ({
      ...shape,
      data: { ...shape.data, faults: error.cause instanceof Failure ? error.cause.faults : [] },
    }),
  });

export const router = trpc.router;

const explained = trpc.procedure.use(async ({ ctx, next }) => {
  const result = await next();
  if (result.ok || !result.error.cause) return result;
  const failure = toFailure(result.error.cause, ctx.runtime);
  const cause = failure.status === 500 ? result.error.cause : failure;
  throw new TRPCError({ code: CODES[failure.status], message: failure.message, cause });
});

function openTo(role: Role): typeof explained {
  return explained.meta({ role }).use(({ ctx, next }) => {
    authorise(ctx.actor, role);
    return next();
  });
}

// Every procedure starts from one of these, which names the least role that may call it.
export const viewer = openTo('viewer');
export const operator = openTo('operator');
export const administrator = openTo('administrator');
