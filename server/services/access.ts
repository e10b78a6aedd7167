import { ForbiddenError } from './errors';
import { hasRole, type Actor, type Role } from './schemas/roles';

/** The author of what the server does by itself. */
export const HEADROOM_ITSELF: Actor = { id: 'headroom', name: 'Headroom', role: 'administrator' };

export function authorise(actor: Actor, needed: Role): void {
  if (!hasRole(actor, needed)) throw new ForbiddenError(`This needs the ${needed} role, and yours is ${actor.role}.`);
}
