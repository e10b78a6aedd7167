import type { Arp, Rates } from '@/server/engine';
import type { GxFilter } from '../values/flow-description';
import type { Origin } from '../values/ids';

// These are stored as they are, and read back by later releases: add to them, never change them.

/** One media component of an application's session: one flow in the engine, and one rule at the gateway. */
export interface Component extends Rates {
  readonly number: number;
  /** Both the rule's name and the flow's id. */
  readonly rule: string;
  readonly qci: number;
  readonly arp: Arp;
  readonly service: string;
  readonly sharingId?: string | undefined;
  readonly flowStatus: number;
  readonly filters: readonly GxFilter[];
  /** What the application has said so far. An update gives only what changes. */
  readonly wish: MediaWish;
}

export interface MediaWish extends Partial<Rates> {
  readonly mediaType?: number | undefined;
  readonly application?: string | undefined;
  readonly priority?: number | undefined;
  readonly sharesPriority?: boolean | undefined;
  readonly flowStatus?: number | undefined;
  readonly subflows: Readonly<Record<number, { readonly rules: readonly string[]; readonly isSignalling: boolean }>>;
}

/** An Rx session. */
export interface Call {
  readonly id: string;
  readonly origin: Origin;
  readonly originStateId?: number | undefined;
  /** The Specific-Actions that it wants to hear of. */
  readonly actions: readonly number[];
  readonly traits: CallTraits;
  readonly components: readonly Component[];
}

export interface CallTraits {
  readonly application?: string | undefined;
  readonly mcptt?: string | undefined;
  readonly mps?: string | undefined;
  readonly gcs?: string | undefined;
  readonly emergency?: boolean | undefined;
  readonly priority?: number | undefined;
}

export interface Rule {
  readonly qci: number;
  readonly arp: Arp;
  readonly mbr?: Rates | undefined;
  readonly gbr?: Rates | undefined;
  readonly flowStatus: number;
  readonly filters: readonly GxFilter[];
  /** Only where the gateway works out the shared ARP. */
  readonly sharingId?: string | undefined;
  readonly capKbps?: number | undefined;
}

/** A session's policy as its gateway has it, or ought to. */
export interface Provision {
  readonly defaultArp: Arp;
  /** The APN-AMBR in both directions, while it is throttled. */
  readonly capKbps?: number | undefined;
  readonly rules: Readonly<Record<string, Rule>>;
}

/** The parts of a provision that the gateway may have otherwise, because it did not confirm a change to them. */
export interface Doubts {
  readonly since: number;
  readonly rules: readonly string[];
  readonly defaultArp: boolean;
  readonly cap: boolean;
}

/** A Gx session. Its id is also that of its session in the engine. */
export interface GxRecord {
  readonly id: string;
  readonly ue: string;
  readonly origin: Origin;
  readonly originStateId?: number | undefined;
  readonly apn?: string | undefined;
  readonly ipv4?: string | undefined;
  readonly ipv6Prefix?: string | undefined;
  readonly qci: number;
  readonly arp: Arp;
  readonly ambr: Partial<Rates>;
  readonly since: number;
  readonly heardAt: number;
  /** When its cell was last reported. */
  readonly locatedAt?: number | undefined;
  readonly requestNumber: number;
  readonly calls: readonly Call[];
  /** What the gateway has confirmed. Whatever differs from the engine's state is still to be sent, after a restart too. */
  readonly provisioned: Provision;
  readonly doubts?: Doubts | undefined;
  /** The engine cannot hold it, and it carries on at its gateway untouched. */
  readonly unmanaged?: boolean | undefined;
  /** When it was last put back into the engine. Drops from before then have been dealt with. */
  readonly restoredAt?: number | undefined;
  /** The gateway has agreed to end it, and its CCR-T is awaited. */
  readonly released?: boolean | undefined;
}

export function componentsOf({ calls }: Pick<GxRecord, 'calls'>): Component[] {
  return calls.flatMap((call) => call.components);
}

/** A call that loses its last component is over, whether or not its application ever says so. */
export function withoutRules(record: GxRecord, names: readonly string[]): GxRecord {
  const calls = record.calls.flatMap((call) => {
    const components = call.components.filter(({ rule }) => !names.includes(rule));
    return components.length === 0 && call.components.length > 0 ? [] : [{ ...call, components }];
  });
  const rules = Object.fromEntries(Object.entries(record.provisioned.rules).filter(([name]) => !names.includes(name)));
  return { ...record, calls, provisioned: { ...record.provisioned, rules } };
}
