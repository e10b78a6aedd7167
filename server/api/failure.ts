import { ZodError } from 'zod';
import { faultsOf, InputError, type FieldFault } from '@/lib/input-error';
import { isDatabaseOutage, UnavailableError, type Runtime } from '@/server/runtime';
import { ConflictError, ForbiddenError, NotFoundError } from '@/server/services/errors';

export type FailureStatus = 400 | 401 | 403 | 404 | 405 | 409 | 413 | 429 | 500 | 503;

/** What a caller is told, whichever API it used. */
export class Failure extends Error {
  override readonly name = 'Failure';

  constructor(
    readonly status: FailureStatus,
    message: string,
    readonly faults: readonly FieldFault[] = [],
  ) {
    super(message);
  }
}

/** An error that nobody foresaw keeps its details for the log. */
export function toFailure(error: unknown, runtime: Runtime): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof ZodError) return toFailure(InputError.of(faultsOf(error)), runtime);
  if (error instanceof InputError) return new Failure(400, error.message, error.faults);
  if (error instanceof ForbiddenError) return new Failure(403, error.message);
  if (error instanceof NotFoundError) return new Failure(404, error.message);
  if (error instanceof ConflictError) return new Failure(409, error.message);
  if (error instanceof UnavailableError) return new Failure(503, error.message);
  if (runtime.status.state !== 'ready' || isDatabaseOutage(error)) return toFailure(new UnavailableError(), runtime);
  return new Failure(500, "Something went wrong in the server. The server's log has the details.");
}
