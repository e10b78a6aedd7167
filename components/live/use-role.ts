import { hasRole, type Role } from '@/server/services/schemas/roles';
import { useConnection } from './connection';

/** For leaving out controls that would only be refused. The server does the real checking. */
export function useHasRole(needed: Role): boolean {
  return useConnection(({ pulse }) => pulse !== undefined && hasRole(pulse.actor, needed));
}
