import type { Breach } from '../schemas/metrics';
import type { LevelRow } from '../schemas/policy';
import type { Arp, Direction, Rates } from '../schemas/primitives';
import type { ReportedLevel } from '../state/model';
import type { PolicyRef } from '../state/rulebook';

// Decisions are stored as they are and read back by later releases: add to these shapes, never change them.

/** The bearer that was dropped, or the flow or session that was asked for. */
export interface Subject extends Rates {
  readonly ue: string;
  readonly session: string;
  /** A refused newcomer has no bearer. */
  readonly bearer: string | null;
  readonly bearerSerial: number | null;
  /** A default bearer or an attach: the whole session stands or falls with it. */
  readonly wholeSession: boolean;
  readonly flows: readonly string[];
  readonly qci: number;
  readonly gbr: boolean;
  readonly service: string;
  readonly arp: Arp;
  readonly critical: boolean;
}

export interface PeakLoad {
  readonly pct: number;
  readonly direction: Direction;
}

export interface CongestionFacts {
  readonly cause: 'CONGESTION';
  readonly load: PeakLoad;
  readonly cellLevel: number;
  /** The row that it matched: a lower level than the cell's once earlier drops have eased the load. */
  readonly row: LevelRow;
  readonly rank: number;
  readonly candidates: number;
  readonly estimatedBeforePct: number;
  readonly estimatedAfterPct: number;
  /** Its relief could not be estimated, so it was one of a set few. */
  readonly blind?: true | undefined;
  /** The metrics that called for it, where the load did not. */
  readonly breaches?: readonly Breach[] | undefined;
  /** The metrics behind `cellLevel`, where it was the load that called for this bearer. */
  readonly cellHeldBy?: readonly Breach[] | undefined;
}

export interface ThrottleFacts extends Omit<CongestionFacts, 'cause'> {
  readonly cause: 'THROTTLED';
  readonly toKbps: number;
}

/** A flow ended for a request of its own UE. The subject is that flow, with its own ARP. */
export interface OwnDisplacementFacts {
  readonly cause: 'ADMISSION';
  readonly displacedBy: Subject;
  /** What would have refused that request. */
  readonly averted: UeLimitFacts | NoCapacityFacts;
  readonly bearerEnded: boolean;
}

export interface ManualFacts {
  readonly cause: 'MANUAL';
  readonly reason: string;
  readonly by: string | null;
}

export interface DisplacementFacts {
  readonly cause: 'ADMISSION';
  readonly displacedBy: Subject;
  readonly shortfall: Rates;
  readonly rank: number;
  readonly candidates: number;
}

export interface NoCapacityFacts {
  readonly cause: 'NO_CAPACITY';
  readonly obstacle: 'PREEMPTION_OFF' | 'CANNOT_PREEMPT' | 'TOO_LITTLE_TO_PREEMPT';
  readonly shortfall: Rates;
  readonly preemptable: Rates;
  readonly effectiveArp: Arp;
}

export interface UeLimitFacts {
  readonly cause: 'UE_BEARER_LIMIT' | 'UE_UM_BEARER_LIMIT';
  readonly limit: number;
}

export interface HandoverFacts {
  readonly cause: 'HANDOVER';
  readonly fromCell: string;
  readonly obstacle: NoCapacityFacts | UeLimitFacts | { readonly cause: 'QCI_UNSUPPORTED' | 'SESSION_ENDED' };
}

export interface BarringFacts {
  readonly cause: 'BARRED';
  readonly breaches?: readonly Breach[] | undefined;
  readonly load: PeakLoad;
  readonly row: LevelRow;
  readonly effectiveArp: Arp;
}

export interface AdmissionFacts {
  readonly cause: 'PREEMPTED_OTHERS' | 'SHARED_PRIORITY' | 'CRITICAL' | 'RESTORED';
  readonly displaced: number;
  readonly endedOwnFlows: number;
  readonly effectiveArp: Arp;
  /** How many flows were on the bearer already. */
  readonly joinedFlows: number;
}

/** It was an RCAF that gave the level, over Np, so there is no load. */
type Reported<Facts> = Facts & { readonly reported: ReportedLevel; readonly row: LevelRow };
export type ReportedDropFacts = Reported<{ readonly cause: 'CONGESTION'; readonly maxDrops: number }>;
export type ReportedThrottleFacts = Reported<{ readonly cause: 'THROTTLED'; readonly toKbps: number }>;
export type ReportedBarringFacts = Reported<{ readonly cause: 'BARRED'; readonly effectiveArp: Arp }>;
export type ReportedFacts = ReportedDropFacts | ReportedThrottleFacts | ReportedBarringFacts;

export type DropFacts =
  CongestionFacts | ReportedDropFacts | DisplacementFacts | OwnDisplacementFacts | HandoverFacts | ManualFacts;

export type RefusalFacts =
  | BarringFacts
  | ReportedBarringFacts
  | UeLimitFacts
  | NoCapacityFacts
  | { readonly cause: 'UNKNOWN_QCI' | 'INVALID_QOS' }
  | { readonly cause: 'WRONG_CELL'; readonly currentCell: string };

interface DecisionOf<Kind extends string, Facts> {
  readonly kind: Kind;
  readonly at: number;
  readonly cell: string;
  readonly policy: PolicyRef;
  readonly subject: Subject;
  readonly facts: Facts;
}

/** The `WOULD_` kinds are what an observing cell would have done. */
export type Decision =
  | DecisionOf<'DROP' | 'WOULD_DROP', DropFacts>
  | DecisionOf<'REFUSAL' | 'WOULD_REFUSE', RefusalFacts>
  | DecisionOf<'THROTTLE' | 'WOULD_THROTTLE', ThrottleFacts | ReportedThrottleFacts>
  | DecisionOf<'ADMISSION', AdmissionFacts>;

export type DecisionKind = Decision['kind'];
export type DecisionCause = Decision['facts']['cause'];
