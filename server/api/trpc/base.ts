import { initTRPC, TRPCError, type TRPC_ERROR_CODE_KEY } from '@trpc/server';
import { z } from 'zod';
import { plainMessages } from '@/lib/input-error';
import { authorise } from '@/server/services/access';
import { screenFor } from '@/server/services/accounts/privacy/screen';
import type { Context } from '../context';
import type { Actor, Role } from '@/server/services/schemas/roles';
import { Failure, failureFor, type FailureStatus } from '../failure';
import { guardEvents } from '../http/guard-events';

// tRPC calls the input schemas itself, so their wording has to be the default.
z.config({ customError: plainMessages });

const CODES: Record<FailureStatus, TRPC_ERROR_CODE_KEY> = {
  400: 'BAD_REQUEST',
  401: 'UNAUTHORIZED',
  403: 'FORBIDDEN',
  404: 'NOT_FOUND',
  405: 'METHOD_NOT_SUPPORTED',
  408: 'TIMEOUT',
  409: 'CONFLICT',
  413: 'PAYLOAD_TOO_LARGE',
  429: 'TOO_MANY_REQUESTS',
  500: 'INTERNAL_SERVER_ERROR',
  503: 'SERVICE_UNAVAILABLE',
};

export interface ConsoleContext extends Context {
  /** Who the same credentials stand for by now. */
  readonly identifyAgain: () => Promise<Actor>;
}

const trpc = initTRPC
  .context<ConsoleContext>()
  .meta<{ role: Role }>()
  .create({
    isDev: false,
    errorFormatter: ({ shape, error }) => ({
      ...shape,
      data: { ...shape.data, faults: error.cause instanceof Failure ? error.cause.faults : [] },
    }),
  });

export const router = trpc.router;

/** An unforeseen error stays the cause, for the log. */
export function toTrpcError(failure: Failure, error: unknown): TRPCError {
  const cause = failure.status === 500 ? error : failure;
  return new TRPCError({ code: CODES[failure.status], message: failure.message, cause });
}

async function* explainedEvents(context: ConsoleContext, events: AsyncIterable<unknown>): AsyncGenerator {
  try {
    yield* guardEvents(context, events, context.identifyAgain);
  } catch (error) {
    throw toTrpcError(await failureFor(context, error), error);
  }
}

const screened = trpc.procedure.use(async ({ ctx, type, next }) => {
  const result = await next();
  if (result.ok) {
    if (type === 'subscription')
      return { ...result, data: explainedEvents(ctx, result.data as AsyncIterable<unknown>) };
    return { ...result, data: await screenFor(ctx, result.data) };
  }
  const { code, message, cause } = result.error;
  if (!cause) throw new TRPCError({ code, message: await screenFor(ctx, message) });
  throw toTrpcError(await failureFor(ctx, cause), cause);
});

function openTo(role: Role): typeof screened {
  return screened.meta({ role }).use(({ ctx, next }) => {
    authorise(ctx.actor, role);
    return next();
  });
}

// Every procedure starts from one of these, which names the least role that may call it.
export const viewer = openTo('viewer');
export const operator = openTo('operator');
export const administrator = openTo('administrator');

/** For a costly query whose answer depends on nothing of the caller but the role: consoles that ask alike share a run. */
export const sharedViewer = viewer.use(async ({ ctx, path, getRawInput, next }) =>
  ctx.coalescer.run([path, ctx.actor.role, await getRawInput()], () => next()),
);
