import { isCritical, isGbr, levelCoversQci, throttleFor, type LevelRow, type QciRow } from '@/server/engine';

/** What a level may do to a vulnerable bearer. The higher, the worse. */
export const SPARED = 0;
export const THROTTLED = 1;
export const DROPPED = 2;
export type Fate = typeof SPARED | typeof THROTTLED | typeof DROPPED;

/** TS 23.203 table 6.1.7-A: conversational voice, and push-to-talk voice that is not mission-critical. */
const VOICE_QCIS = [1, 66];
const IMS_SIGNALLING_QCI = 5;

export function fateAt(level: LevelRow | undefined, row: QciRow | undefined, arp: number): Fate {
  if (!level || !row || arp < level.arpThreshold || !levelCoversQci(level, row)) return SPARED;
  return throttleFor({ gbr: isGbr(row) }, level) === undefined ? DROPPED : THROTTLED;
}

export type VitalKind = 'critical' | 'voice' | 'IMS signalling';

/** The bearers that no table should take. */
export function vitalKindOf(qci: number, arp: number): VitalKind | undefined {
  if (isCritical({ qci, arp: { level: arp, canPreempt: false, vulnerable: true } })) return 'critical';
  if (VOICE_QCIS.includes(qci)) return 'voice';
  return qci === IMS_SIGNALLING_QCI ? 'IMS signalling' : undefined;
}

/** Vital even at the worst ARP. */
export function isVitalQci({ qci }: QciRow): boolean {
  return vitalKindOf(qci, 15) !== undefined;
}
