import { SECOND_MS } from '@/lib/time';
import { formatCount, formatPct, plural } from '@/lib/units';
import type { Components, Filter } from '@/server/filters/schemas/filter';
import type { LearningStep } from '@/server/filters/schemas/learning';
import type { PacketJson } from '@/server/filters/schemas/packet';
import { filterInWords, stepInWords } from '@/server/filters/schemas/words';

/** Why an address was taken for a UE, surest first. */
export const UE_RULES = {
  given: 'it was named',
  marked: 'the 5G tunnel header says which way its packets go',
  notTunnelEnd: 'the other address is an end of a tunnel, so part of the network',
  private: 'it has a private address, and the other end has not',
  ownsTunnel: 'one tunnel carries its traffic with several other addresses',
  client: 'the other end uses a well-known port, and it does not',
  sharesFarEnd: 'it talks to an address that another UE talks to',
  spokeFirst: 'it sent the first packet, which is only a guess',
} as const;
export type UeRule = keyof typeof UE_RULES;

export type Change =
  | Extract<LearningStep, { kind: 'added' | 'merged' | 'full' }>
  | { readonly kind: 'expired'; readonly components: Components };

export interface CaptureStep {
  /** The frame that brought it about, numbered as in Wireshark. An expiry is noticed at the UE's next frame. */
  readonly frame: number;
  /** Since the first frame. */
  readonly atMs: number;
  readonly change: Change;
  readonly slotsUsed: number;
}

export interface CaughtFilter extends Filter {
  /** Downlink packets, with those of the filters that were merged into it. */
  readonly caught: number;
}

export interface MissedFlow {
  readonly packet: PacketJson;
  readonly packets: number;
  readonly firstFrame: number;
  /** Whether the final filters would catch it. */
  readonly learntLater: boolean;
}

export interface Traffic {
  readonly uplinkPackets: number;
  readonly downlinkPackets: number;
  /** By the filters as they stood when each packet came. */
  readonly downlinkMatched: number;
}

export interface UeSummary extends Traffic {
  readonly address: string;
  readonly foundBy: UeRule;
  readonly slotsUsed: number;
  /** Counts every step, listed or not. */
  readonly changes: Readonly<Record<Change['kind'], number>>;
}

export interface UeReport extends UeSummary {
  readonly qfis: readonly number[];
  /** Downlink packets that ask for reflective QoS. */
  readonly rqiPackets: number;
  /** As they stood after the UE's last packet. */
  readonly filters: readonly CaughtFilter[];
  /** The TS 24.008 operations that would set them up, in hex. */
  readonly tft: readonly string[];
  readonly steps: readonly CaptureStep[];
  readonly missed: readonly MissedFlow[];
}

export interface CaptureFacts {
  readonly format: 'pcap' | 'pcapng';
  readonly frames: number;
  readonly durationMs: number;
  /** IP packets, repeats included. A tunnelled one counts once. */
  readonly packets: number;
  readonly tunnelled: number;
  /** UEs' packets that were left out, having been captured at another place already. */
  readonly repeats: number;
  readonly warnings: readonly string[];
}

export interface CaptureReport extends CaptureFacts {
  readonly ues: readonly UeReport[];
}

export function totalTraffic(ues: readonly Traffic[]): Traffic {
  const sum = (field: keyof Traffic): number => ues.reduce((total, ue) => total + ue[field], 0);
  return {
    uplinkPackets: sum('uplinkPackets'),
    downlinkPackets: sum('downlinkPackets'),
    downlinkMatched: sum('downlinkMatched'),
  };
}

/** Undefined without a downlink, which is not the same as catching none. */
export function caughtPct({ downlinkPackets, downlinkMatched }: Traffic): number | undefined {
  return downlinkPackets > 0 ? (100 * downlinkMatched) / downlinkPackets : undefined;
}

export function caughtInWords(traffic: Traffic): string {
  const pct = caughtPct(traffic);
  if (pct === undefined) return 'There is no downlink to catch';
  const packets = plural(traffic.downlinkPackets, 'downlink packet');
  return `Caught ${formatCount(traffic.downlinkMatched)} of ${packets} (${formatPct(pct)})`;
}

export function changeInWords(change: Change): string {
  return change.kind === 'expired'
    ? `Forgot an idle filter: ${filterInWords(change.components)}.`
    : stepInWords(change);
}

export function missInWords({ learntLater }: MissedFlow): string {
  return learntLater ? 'it came before its filter was learnt' : 'no filter was there for it';
}

export function unlistedSteps({ changes, steps }: UeReport): number {
  return Object.values(changes).reduce((sum, count) => sum + count) - steps.length;
}

export function unlistedMisses({ downlinkPackets, downlinkMatched, missed }: UeReport): number {
  return missed.reduce((left, { packets }) => left - packets, downlinkPackets - downlinkMatched);
}

export function formatOffset(ms: number): string {
  return `${(ms / SECOND_MS).toFixed(3)} s`;
}
