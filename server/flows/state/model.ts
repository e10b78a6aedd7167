import type { RefusalReason } from '@/server/engine';
import type { Components, LearningSettings, Templates } from '@/server/filters';
import type { Sighting } from '../schemas/commands';
import type { Cut, Ending, Grant, Parts, PathStep, Totals, Way } from '../schemas/facts';
import type { Verdict } from '../schemas/result';

// All of this is immutable, stored as it is, and read back by later releases: add to it, never change it.

/** Settled when a UE first connects to a data network, and the same in all its data sessions there. */
export interface Umbrella {
  readonly policy: string;
  readonly maxDlKbps: number;
  readonly maxUlKbps: number;
}

/** What makes a session of the engine a data session. */
export interface Connection {
  /** In lower case. */
  readonly dataNetwork: string;
  readonly umbrella: Umbrella;
  /** Of its default bearer. */
  readonly grant: Grant;
  readonly gateway: string;
  /** Only where the session named one. */
  readonly profile?: string | undefined;
  /** The policies that its access node may start without asking. */
  readonly preAuthorised: readonly string[];
  /** The other cells that its UE hears, strongest first. */
  readonly hears: readonly string[];
}

export interface IssuedTokens {
  readonly keyId: number;
  readonly expiresAt: number;
  /** A reflective flow's, until a valid uplink packet is seen. */
  readonly downlinkShut: boolean;
}

/** A policy as it was granted. A later edit of the policy leaves it alone. */
export interface PolicyFlow {
  /** Also its id in the engine, unless it is best effort. */
  readonly id: string;
  /** Never reused. */
  readonly serial: number;
  readonly policy: string;
  readonly way: Way;
  readonly insteadOf?: Way | undefined;
  readonly qfi: number;
  /** With none, it takes what the QoS map gives to its policy. */
  readonly descriptors: readonly Components[];
  readonly gateway: string;
  readonly grant: Grant;
  readonly cuts: Cut[];
  readonly parts: Parts;
  readonly path: PathStep[];
  /** It rides the default bearer, with no promise, and the engine does not know it. */
  readonly bestEffort: boolean;
  readonly mayGoBestEffort: boolean;
  readonly tokens?: IssuedTokens | undefined;
  readonly since: number;
  /** Only for a flow that packets started: when it ends unless another comes. */
  readonly idleAt?: number | undefined;
}

export interface EndedFlow extends PolicyFlow {
  readonly ending: Ending;
  readonly reason?: RefusalReason | undefined;
  readonly endedAt: number;
}

/** Its token is not kept. */
export interface SeenPacket extends Omit<Sighting, 'token'> {
  readonly at: number;
  readonly verdict: Verdict;
  readonly bearerId?: number | undefined;
}

export interface SessionPlane {
  /** The bearers as they last were. An id is soon reused, and the serial shows that. */
  readonly bearers: readonly { readonly id: number; readonly serial: number }[];
  readonly templates: Templates;
  readonly learning: readonly { readonly bearer: number; readonly settings: LearningSettings }[];
  readonly connection?: Connection | undefined;
  readonly flows: readonly PolicyFlow[];
  /** Packets counted towards detecting each policy. */
  readonly suspects: readonly { readonly policy: string; readonly packets: number }[];
  /** The latest few of each, newest first. */
  readonly ended: readonly EndedFlow[];
  readonly recent: readonly SeenPacket[];
}

export interface TokenKey {
  readonly id: number;
  readonly secret: string;
  readonly since: number;
}

/** What belongs to no one session. */
export interface Core {
  /** Newest first. */
  readonly keys: readonly TokenKey[];
  readonly nextFlowSerial: number;
  readonly totals: Totals;
}

const MOST_REMEMBERED = 8;

export function remembering<Item>(items: readonly Item[], newest: Item): Item[] {
  return [newest, ...items].slice(0, MOST_REMEMBERED);
}

export function hasEnded(flow: PolicyFlow): flow is EndedFlow {
  return 'ending' in flow;
}
