import { MINUTE_MS } from '@/lib/time';
import { plural } from '@/lib/units';
import { ForbiddenError } from './errors';
import { hasRole, type Actor, type Role } from './schemas/roles';

/** The author of what the server does by itself. */
export const HEADROOM_ITSELF: Actor = { id: 'headroom', name: 'Headroom', role: 'administrator' };

export function authorise(actor: Actor, needed: Role): void {
  if (!hasRole(actor, needed)) throw new ForbiddenError(`This needs the ${needed} role, and yours is ${actor.role}.`);
}

/** The caller has not shown who it is. */
export class UnauthenticatedError extends Error {
  override readonly name = 'UnauthenticatedError';
}

export class TooManyAttemptsError extends Error {
  override readonly name = 'TooManyAttemptsError';

  constructor(readonly waitMs: number) {
    super(`Too many attempts. Try again in ${plural(Math.ceil(waitMs / MINUTE_MS), 'minute')}.`);
  }
}
