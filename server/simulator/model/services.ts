import type { Arp, Rates } from '@/server/engine';
import { MINUTE } from './agenda';
import { ordinaryArp, protectedArp, type Apn, type Device, type Plan } from './subscribers';

/** Rates are means: each flow draws its own, unless the codec fixes them. */
export interface Service extends Rates {
  readonly label: string;
  readonly device: Device;
  readonly apn: Apn;
  /** Without one, that of the subscriber's tier. */
  readonly qci?: number;
  readonly arp: (plan: Plan) => Arp;
  readonly fixedRate?: true;
  readonly sharingId?: string;
  /** The mean holding time. Infinite for what is held throughout. */
  readonly holdMs: number;
}

export interface Popular extends Service {
  /** How many are in progress, relative to the rest of its mix. */
  readonly share: number;
}
export type Mix = readonly [Popular, ...Popular[]];

const byPlan = ({ level }: Plan): Arp => ordinaryArp(level);
const background = ({ level }: Plan): Arp => ordinaryArp(level + 1);
/** Guaranteed rates rank below every responder, and a business call may displace a cheaper one. */
const guaranteed = ({ level, tier }: Plan): Arp => ordinaryArp(Math.max(6, level), tier.name === 'Business');

const data = { device: 'tablet', apn: 'internet', arp: byPlan } as const;
const call = { device: 'phone', apn: 'ims', arp: guaranteed } as const;
const sensor = { device: 'sensor', apn: 'iot', fixedRate: true } as const;
const radio = { device: 'responder', apn: 'mcx', fixedRate: true, holdMs: Infinity } as const;
const speech = { dlKbps: 40, ulKbps: 40, fixedRate: true } as const;

// prettier-ignore
export const PUBLIC_EMERGENCY_CALL: Popular =
  { ...speech, label: 'Emergency call', device: 'phone', apn: 'sos', qci: 1, arp: () => protectedArp(2), holdMs: 3 * MINUTE, share: 0.04 };

// prettier-ignore
export const DOWNLINK_MIX: Mix = [
  { ...data, label: 'Web', dlKbps: 700, ulKbps: 60, holdMs: 3 * MINUTE, share: 24 },
  { ...data, label: 'Video streaming', dlKbps: 2_200, ulKbps: 50, holdMs: 6 * MINUTE, share: 24 },
  { ...data, label: 'Download', qci: 9, arp: background, dlKbps: 3_200, ulKbps: 80, holdMs: 2 * MINUTE, share: 5 },
  { ...data, label: 'Music', qci: 7, dlKbps: 260, ulKbps: 10, holdMs: 10 * MINUTE, share: 7 },
  { ...data, label: 'Live TV', qci: 4, arp: guaranteed, dlKbps: 2_000, ulKbps: 30, holdMs: 7 * MINUTE, share: 6 },
  { ...data, label: 'Online game', qci: 3, dlKbps: 300, ulKbps: 120, holdMs: 8 * MINUTE, share: 3 },
  { ...call, label: 'Video call', qci: 2, dlKbps: 1_000, ulKbps: 600, holdMs: 4 * MINUTE, share: 8 },
  { ...call, ...speech, label: 'Voice call', qci: 1, arp: () => ordinaryArp(6, true), holdMs: 3 * MINUTE, share: 12 },
  { ...sensor, label: 'Smart meter', qci: 9, arp: () => ordinaryArp(15), dlKbps: 2, ulKbps: 12, holdMs: 15 * MINUTE, share: 3 },
  { ...sensor, label: 'Card terminal', qci: 7, arp: () => ordinaryArp(5), dlKbps: 16, ulKbps: 16, holdMs: 8 * MINUTE, share: 3 },
  PUBLIC_EMERGENCY_CALL,
];

// prettier-ignore
export const UPLINK_MIX: Mix = [
  { ...data, label: 'Photo upload', dlKbps: 30, ulKbps: 700, holdMs: 3 * MINUTE, share: 5 },
  { ...data, label: 'Cloud backup', qci: 9, arp: background, dlKbps: 30, ulKbps: 900, holdMs: 4 * MINUTE, share: 2 },
  { ...data, label: 'Live broadcast', qci: 7, dlKbps: 40, ulKbps: 1_100, holdMs: 6 * MINUTE, share: 3 },
];

const TALK_GROUPS = 'talk-groups';
const pushToTalk = { ...radio, ...speech, qci: 65, sharingId: TALK_GROUPS } as const;

/** Three UM bearers, which is all that a UE has: two talk groups share the first. */
// prettier-ignore
export const RESPONDER_KIT: readonly Service[] = [
  { ...pushToTalk, label: 'Push-to-talk', arp: () => ordinaryArp(4, true) },
  { ...pushToTalk, label: 'Talk group scan', arp: () => ordinaryArp(8) },
  { ...radio, label: 'Body camera', qci: 67, arp: () => protectedArp(3), dlKbps: 20, ulKbps: 700 },
  { ...radio, ...speech, label: 'Liaison channel', qci: 66, arp: () => ordinaryArp(5, true) },
  { ...radio, label: 'Dispatch data', qci: 70, arp: () => protectedArp(4), dlKbps: 120, ulKbps: 40 },
];

/** It would be a fourth UM bearer, so it joins the talk groups' or has to end another flow. */
export const RESPONDER_EMERGENCY_CALL: Service = {
  ...pushToTalk,
  label: PUBLIC_EMERGENCY_CALL.label,
  arp: () => protectedArp(1),
  holdMs: PUBLIC_EMERGENCY_CALL.holdMs,
};

const SERVICES = [...DOWNLINK_MIX, ...UPLINK_MIX, ...RESPONDER_KIT, RESPONDER_EMERGENCY_CALL];

export function findService(apn: Apn, label: string | undefined): Service | undefined {
  return SERVICES.find((service) => service.apn === apn && service.label === label);
}

export function canUse(device: Device, service: Service): boolean {
  return device === service.device || (device === 'phone' && service.device === 'tablet');
}
