import type { Context } from '@/server/services/context';
import type { DiameterFlags } from '../flags';
import type { Listening } from '../listener';
import type { Stack } from '../stack';
import type { Trace } from '../trace/trace';
import type { DiameterChange, DiameterSettings } from '@/server/services/schemas/diameter';
import type { Actor } from '@/server/services/schemas/roles';
import type { Gateways } from '@/server/services/signalling/port';

/** Somebody who connected and never became a peer. */
export interface Stranger {
  readonly address: string;
  readonly reason: string;
  /** Where it gave a name that is not listed. */
  readonly originHost: string | undefined;
  readonly count: number;
  readonly lastAt: number;
}

export interface Signalling extends Gateways {
  /** Undefined unless it accepts connections. */
  readonly port: number | undefined;
  readonly listening: Listening | undefined;
  /** Why the stored settings are not in force. */
  readonly problem: string | undefined;
  /** Undefined while Diameter is off. */
  readonly stack: Stack | undefined;
  readonly trace: Trace;
  readonly strangers: readonly Stranger[];
  readonly flags: DiameterFlags;
  readonly settings: DiameterSettings;
  /** Stores, audits and applies. A port that cannot be taken is an InputError, and changes nothing. */
  change(actor: Actor, change: DiameterChange): Promise<void>;
  stop(): Promise<void>;
}

export interface SignallingContext extends Context {
  readonly signalling: Signalling;
}
