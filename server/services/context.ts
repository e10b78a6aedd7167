import type { Db } from '@/server/db/client';
import type { InstallationKind } from '@/server/db/installation';
import type { Runtime } from '@/server/runtime';
import type { Demo } from './demo-port';
import type { Pulses } from './pulses';
import type { Pseudonyms } from './pseudonyms';

/** What the whole server shares. */
export interface Services {
  readonly kind: InstallationKind;
  readonly db: Db;
  readonly runtime: Runtime;
  readonly pseudonyms: Pseudonyms;
  readonly pulses: Pulses;
  readonly demo: Demo | undefined;
  /** A cell that has not reported for this long is shown as silent. */
  readonly silentAfterMs: number;
}

export interface Actor {
  readonly name: string;
}

/** The first argument of every service: the server, and who is asking. */
export interface Context extends Services {
  readonly actor: Actor;
}
