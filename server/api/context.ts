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
