import type { DiameterFlags } from '@/server/diameter/flags';
import type { Listening } from '@/server/diameter/listener';
import type { Stack } from '@/server/diameter/stack';
import type { Trace } from '@/server/diameter/trace/trace';
import type { DiameterChange, DiameterSettings } from '../schemas/diameter';
import type { Actor } from '../schemas/roles';

/** Somebody who connected and never became a peer. */
export interface Stranger {
  readonly address: string;
  readonly reason: string;
  /** Where it gave a name that is not listed. */
  readonly originHost: string | undefined;
  readonly count: number;
  readonly lastAt: number;
}

export interface Signalling {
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
