import { ZodError } from 'zod';
import { faultsOf, InputError, type FieldFault } from '@/lib/input-error';
import { SECOND_MS } from '@/lib/time';
import { causeOf, isDatabaseOutage, OUTAGE_WORDS, UnavailableError, type Runtime } from '@/server/runtime';
import { TooManyAttemptsError, UnauthenticatedError } from '@/server/services/access';
import { screenFor } from '@/server/services/accounts/privacy/screen';
import type { Context } from '@/server/services/context';
import { ConflictError, ForbiddenError, NotFoundError } from '@/server/services/errors';

export type FailureStatus = 400 | 401 | 403 | 404 | 405 | 408 | 409 | 413 | 429 | 500 | 503;

/** What a caller is told, whichever API it used. */
export class Failure extends Error {
  override readonly name = 'Failure';

  constructor(
    readonly status: FailureStatus,
    message: string,
    readonly faults: readonly FieldFault[] = [],
    readonly retryAfterSeconds = 1,
  ) {
    super(message);
  }
}

/** An error that nobody foresaw keeps its details for the log. */
export function toFailure(error: unknown, runtime: Runtime): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof ZodError) return toFailure(InputError.of(faultsOf(error)), runtime);
  if (error instanceof InputError) return new Failure(400, error.message, error.faults);
  if (error instanceof UnauthenticatedError) return new Failure(401, error.message);
  if (error instanceof ForbiddenError) return new Failure(403, error.message);
  if (error instanceof NotFoundError) return new Failure(404, error.message);
  if (error instanceof ConflictError) return new Failure(409, error.message);
  if (error instanceof TooManyAttemptsError)
    return new Failure(429, error.message, [], Math.ceil(error.waitMs / SECOND_MS));
  if (error instanceof UnavailableError) return new Failure(503, error.message);
  if (isDatabaseOutage(error)) return new Failure(503, OUTAGE_WORDS[causeOf(error)]);
  if (runtime.status.state !== 'ready') return toFailure(new UnavailableError(), runtime);
  return new Failure(500, "Something went wrong in the server. The server's log has the details.");
}

/** As `toFailure`, without what this caller may not see. */
export async function failureFor(context: Context, error: unknown): Promise<Failure> {
  const { status, message, faults, retryAfterSeconds } = toFailure(error, context.runtime);
  const shown = await screenFor(context, { message, faults });
  return new Failure(status, shown.message, shown.faults, retryAfterSeconds);
}
