import { MAX_RATE_KBPS, type Arp, type Rates } from '@/server/engine';
import { avp, optional, type Avp, type AvpKind, type AvpList } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { AVP } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';

/** On the wire, 0 means enabled. */
const [ENABLED, DISABLED] = [0, 1];
const MAX_BPS = 0xffffffff;

export function readArp(avps: Avps): Arp | undefined {
  const group = avps.get(AVP.allocationRetentionPriority);
  if (!group) return undefined;
  const level = group.require(AVP.priorityLevel);
  if (level < 1 || level > 15) {
    throw new DiameterError(RESULT.invalidAvpValue, 'Priority-Level must be 1 to 15.', avp(AVP.priorityLevel, level));
  }
  return {
    level,
    canPreempt: group.get(AVP.preemptionCapability) === ENABLED,
    vulnerable: group.get(AVP.preemptionVulnerability) !== DISABLED,
  };
}

export function writeArp({ level, canPreempt, vulnerable }: Arp): Avp {
  return avp(AVP.allocationRetentionPriority, [
    avp(AVP.priorityLevel, level),
    avp(AVP.preemptionCapability, canPreempt ? ENABLED : DISABLED),
    avp(AVP.preemptionVulnerability, vulnerable ? ENABLED : DISABLED),
  ]);
}

type RateKind = AvpKind<number, number>;
/** In bit/s, and its extended form in kbit/s. */
type RateAvps = Record<keyof Rates, readonly [plain: RateKind, extended: RateKind]>;

export const AMBR: RateAvps = {
  dlKbps: [AVP.apnAggregateMaxBitrateDl, AVP.extendedApnAmbrDl],
  ulKbps: [AVP.apnAggregateMaxBitrateUl, AVP.extendedApnAmbrUl],
};
export const GBR: RateAvps = {
  dlKbps: [AVP.guaranteedBitrateDl, AVP.extendedGbrDl],
  ulKbps: [AVP.guaranteedBitrateUl, AVP.extendedGbrUl],
};
export const MBR: RateAvps = {
  dlKbps: [AVP.maxRequestedBandwidthDl, AVP.extendedMaxRequestedBwDl],
  ulKbps: [AVP.maxRequestedBandwidthUl, AVP.extendedMaxRequestedBwUl],
};

/** Rounded up, so that a guarantee is never less than was asked for. */
export function readRates(avps: Avps, kinds: RateAvps): Partial<Rates> {
  const read = ([plain, extended]: RateAvps['dlKbps']): number | undefined => {
    const bps = avps.get(plain);
    const kbps = avps.get(extended) ?? (bps === undefined ? undefined : Math.ceil(bps / 1_000));
    return kbps === undefined ? undefined : Math.min(kbps, MAX_RATE_KBPS);
  };
  return { dlKbps: read(kinds.dlKbps), ulKbps: read(kinds.ulKbps) };
}

/** TS 29.212 4.5.30: past 32 bits the plain AVP stays at its highest, and the extended one has the rate. */
export function writeRates(rates: Partial<Rates>, kinds: RateAvps): AvpList {
  return (['ulKbps', 'dlKbps'] as const).flatMap((direction) => {
    const kbps = rates[direction];
    if (kbps === undefined) return [];
    const [plain, extended] = kinds[direction];
    return [avp(plain, Math.min(MAX_BPS, kbps * 1_000)), optional(extended, kbps * 1_000 > MAX_BPS ? kbps : undefined)];
  });
}
