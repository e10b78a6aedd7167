import type { Signalling } from '@/server/diameter/desk/signalling';
import type { Services as Core } from '@/server/services/context';
import type { Actor } from '@/server/services/schemas/roles';

/** The APIs see all of Diameter, where the services beneath them see only a little. */
export interface Services extends Core {
  readonly signalling: Signalling;
}

export interface Context extends Services {
  readonly actor: Actor;
}

/** The spread comes last: in Node 20, a field after a leading one makes a new hidden class for every request. */
export function contextFor(services: Services, actor: Actor): Context {
  return { actor, ...services };
}
