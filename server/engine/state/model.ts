import type { Cell } from '../schemas/cell';
import type { Metrics } from '../schemas/metrics';
import type { Arp, Direction, Rates } from '../schemas/primitives';
import type { Unrelieved } from '../schemas/result';
import type { Rulebook } from './rulebook';

// Flows, bearers and sessions are immutable. A command builds the session that it wants, the rules judge that
// proposal, and only then does it replace the live one. That is why a refusal cannot change anything.

export interface Flow extends Rates {
  readonly id: string;
  readonly qci: number;
  /** As requested. The bearer holds the effective ARP. */
  readonly arp: Arp;
  readonly sharingId: string | undefined;
  readonly service: string | undefined;
  /** No other flow may ride its bearer. */
  readonly ownBearer: boolean | undefined;
  readonly since: number;
}

export interface Bearer extends Rates {
  readonly ue: string;
  readonly session: string;
  /** 5..15, unique within the UE and soon reused. */
  readonly id: number;
  /** Never reused, and rising with creation: both the bearer's opaque id and its age. */
  readonly serial: number;
  readonly qci: number;
  readonly gbr: boolean;
  readonly arp: Arp;
  readonly isDefault: boolean;
  readonly sharingId: string | undefined;
  readonly flows: readonly Flow[];
  readonly since: number;
  /** Set while it is throttled below its demand. Its rates are then the throttled ones. */
  readonly capKbps: number | undefined;
  /** The cap that its session's reported level imposes, whatever its demand. The cell cannot raise `capKbps` above it. */
  readonly reportedCapKbps?: number | undefined;
  /** What an observing cell has already said that it would do to it. */
  readonly spared: Spared | undefined;
}

export interface Spared {
  readonly episode: number;
  readonly action: 'DROP' | 'THROTTLE';
}

/** Its QCI, ARP and rates are those that it attached with. */
export interface Session extends Rates {
  readonly id: string;
  readonly ue: string;
  readonly qci: number;
  readonly arp: Arp;
  readonly apn: string | undefined;
  readonly ip: string | undefined;
  /** Its rates are then the latest estimate, not what it attached with. */
  readonly estimatedDemand: boolean | undefined;
  readonly lastResortKbps: number | undefined;
  readonly reported?: ReportedLevel | undefined;
  readonly since: number;
  /** The default bearer comes first. */
  readonly bearers: readonly Bearer[];
}

/** A congestion level above 0 that an RCAF has reported over Np. */
export interface ReportedLevel {
  readonly level: number;
  readonly by: string;
}

export interface Ue {
  readonly imsi: string;
  cell: CellState;
  sessions: readonly Session[];
}

export interface LoadPcts {
  readonly dlPct: number;
  readonly ulPct: number;
}

export interface Load extends LoadPcts {
  /** When it was reported. */
  readonly at: number;
  readonly measuredAt?: number | undefined;
  /** It was measured before the cell last shed, so it cannot show the effect of that. */
  readonly predatesShedding?: boolean | undefined;
  readonly metrics?: Metrics | undefined;
  /** Worked out from bearer rates, because the report left the direction out. */
  readonly dlModelled: boolean;
  readonly ulModelled: boolean;
}

export interface Usage {
  dlKbps: number;
  ulKbps: number;
  gbrDlKbps: number;
  gbrUlKbps: number;
  bearers: number;
  sessions: number;
  throttled: number;
}

/** A level whose start or end is waiting out its hold time. */
export interface Hold {
  readonly level: number;
  readonly change: 'START' | 'END';
  readonly until: number;
}

/** What the last report left behind. */
export interface Congestion {
  readonly level: number;
  readonly levelSince: number | null;
  readonly load: Load | null;
  /** That load, less what has been shed since and plus what has been restored. */
  readonly estimate: LoadPcts | null;
  readonly unrelieved: Unrelieved | null;
  /** The level that shedding could not get below, where it fell short. */
  readonly stuckAtLevel: number | null;
  /** An episode runs from leaving level 0 to returning to it. This counts those that have begun. */
  readonly episode: number;
  readonly episodeSince: number | null;
  readonly holds: readonly Hold[];
  readonly restoredAt: number;
  /** Bearers whose drop or throttle the network did not carry out, soonest to run out first. */
  readonly passedOver?: readonly { readonly serial: number; readonly until: number }[] | undefined;
  readonly shedAt: number | null;
}

export interface Brake {
  /** Null while it is off. */
  readonly engagedAt: number | null;
  /** Congestion drops of the last minute: each second's count, at the time of its last drop. */
  readonly recentDrops: readonly { readonly at: number; readonly count: number }[];
}

export interface CellState {
  config: Cell;
  rulebook: Rulebook;
  congestion: Congestion;
  readonly usage: Usage;
  readonly ues: Set<Ue>;
  estimatedSessions: number;
  readonly throttledBearers: Set<Bearer>;
  /** Read it through `gbrBearersIn`. Most cells never run short, and are spared its upkeep until they do. */
  gbrBearers: Set<Bearer> | undefined;
}

export function bearerName(bearer: Pick<Bearer, 'ue' | 'id'>): string {
  return `${bearer.ue}/${bearer.id}`;
}

/** A cell's load is that of its busier direction. */
export function peakOf(load: LoadPcts): { pct: number; direction: Direction } {
  return load.ulPct > load.dlPct ? { pct: load.ulPct, direction: 'UL' } : { pct: load.dlPct, direction: 'DL' };
}

export function bearersOf(ue: Pick<Ue, 'sessions'>): Bearer[] {
  const bearers: Bearer[] = [];
  for (const session of ue.sessions) for (const bearer of session.bearers) bearers.push(bearer);
  return bearers;
}

export function sessionOf(ue: Pick<Ue, 'sessions'>, id: string): Session {
  for (const session of ue.sessions) if (session.id === id) return session;
  throw new Error(`Session ${id} is not one of its UE's`);
}
