import type { Arp, Rates } from '@/server/engine';
import { Random } from './random';
import type { Service } from './services';
import type { Site } from './sites';

export const APNS = ['internet', 'ims', 'iot', 'mcx', 'sos'] as const;
export type Apn = (typeof APNS)[number];

/** The sessions that each kind of device holds for as long as it is on. A guest is somebody else's UE. */
export const STANDING_APNS = {
  phone: ['internet', 'ims'],
  tablet: ['internet'],
  sensor: ['iot'],
  responder: ['mcx'],
  guest: [],
} as const satisfies Record<string, readonly Apn[]>;
export type Device = keyof typeof STANDING_APNS;

export interface Tier {
  readonly name: 'Business' | 'Premium' | 'Standard' | 'Prepaid';
  readonly share: number;
  /** The ARP levels of its subscribers' data flows: each has one of them. */
  readonly levels: readonly number[];
  readonly dataQci: number;
  /** Better than any of `levels`, so that flows get bearers of their own and a drop leaves the session standing. */
  readonly sessionLevel: number;
}

/** Each shipped level reaches one tier further up. */
const TIERS: readonly [Tier, ...Tier[]] = [
  { name: 'Business', share: 22, levels: [5, 6], dataQci: 6, sessionLevel: 4 },
  { name: 'Premium', share: 30, levels: [7, 8, 9], dataQci: 8, sessionLevel: 6 },
  { name: 'Standard', share: 24, levels: [10, 11], dataQci: 8, sessionLevel: 9 },
  { name: 'Prepaid', share: 24, levels: [12, 13, 14], dataQci: 9, sessionLevel: 11 },
];

export interface Plan {
  readonly tier: Tier;
  readonly level: number;
}

/** Something that a subscriber wants to do, whether or not the network lets it. */
export interface Activity extends Rates {
  /** Also the id of its flow. */
  readonly id: string;
  readonly subscriber: Subscriber;
  readonly service: Service;
}

export interface Subscriber extends Plan {
  readonly imsi: string;
  /** Numbers this stay in the network. Session ids are made from it, so that they give no IMSI away. */
  readonly visit: number;
  readonly device: Device;
  /** Decides what it wants. Nothing that the network does may draw from it. */
  readonly habits: Random;
  readonly activities: Activity[];
  site: Site;
}

/** ITU-T E.212 keeps 001-01 for test networks. */
const TEST_NETWORK = '00101';
export const SUBSCRIBER_NUMBERS = 1_000_000;

export function imsiOf(number: number): string {
  return TEST_NETWORK + String(number).padStart(10, '0');
}

export function planOf(seed: number, imsi: string): Plan {
  const random = new Random(seed, 'plan', imsi);
  const tier = random.pickWeighted(TIERS, ({ share }) => share);
  return { tier, level: random.pick(tier.levels) ?? tier.sessionLevel };
}

/** Each APN has a /12 of 10.0.0.0/8. */
export function addressOf({ imsi }: Subscriber, apn: Apn): string {
  const host = Number(imsi.slice(-6));
  return `10.${16 * (APNS.indexOf(apn) + 1) + (host >> 16)}.${(host >> 8) & 255}.${host & 255}`;
}

export function ordinaryArp(level: number, canPreempt = false): Arp {
  return { level, canPreempt, vulnerable: true };
}

export function protectedArp(level: number): Arp {
  return { level, canPreempt: true, vulnerable: false };
}

export function defaultBearerOf({ tier }: Plan, apn: Apn): { qci: number; arp: Arp } {
  switch (apn) {
    case 'internet':
      return { qci: tier.dataQci, arp: ordinaryArp(tier.sessionLevel) };
    case 'ims':
      return { qci: 5, arp: ordinaryArp(7) };
    case 'iot':
      return { qci: 9, arp: ordinaryArp(9) };
    case 'mcx':
      return { qci: 69, arp: protectedArp(4) };
    case 'sos':
      return { qci: 5, arp: protectedArp(2) };
  }
}

export function flowIdOf(serial: number): string {
  return `sim-${serial}`;
}

export function sessionIdOf({ visit }: Pick<Subscriber, 'visit'>, apn: Apn): string {
  return `sim-${visit}-${apn}`;
}

/** The number in an id that the simulator made; undefined for anybody else's. */
export function serialIn(id: string): number | undefined {
  const digits = /^sim-(\d{1,14})(?:-[a-z]+)?$/.exec(id)?.[1];
  return digits === undefined ? undefined : Number(digits);
}
