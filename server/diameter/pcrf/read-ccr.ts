import { attachSchema, qciSchema } from '@/server/engine';
import type { Peer } from '../base/peer';
import { avp } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { AVP } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';
import { checked, readOrigin, stateIdOf } from '../values/ids';
import { readCellIdentity } from '../values/location';
import { AMBR, readArp, readRates } from '../values/qos';
import { readImsi } from '../values/subscription';
import type { GxRecord } from './record';
import { uePrefix } from './registry';

const DEFAULT_QOS = { qci: 9, arp: { level: 9, canPreempt: false, vulnerable: true } };

export function readSession(id: string, avps: Avps, from: Peer, now: number, isLocated: boolean): GxRecord {
  const ue = readImsi(avps);
  if (ue === undefined) throw new DiameterError(RESULT.userUnknown, 'No Subscription-Id holds an IMSI.');
  const qos = avps.get(AVP.defaultEpsBearerQos);
  const qci = qos?.get(AVP.qosClassIdentifier) ?? DEFAULT_QOS.qci;
  if (!qciSchema.safeParse(qci).success) {
    throw new DiameterError(
      RESULT.invalidAvpValue,
      'QoS-Class-Identifier must be 1 to 255.',
      avp(AVP.qosClassIdentifier, qci),
    );
  }
  const arp = (qos && readArp(qos)) ?? DEFAULT_QOS.arp;
  const apn = avps.get(AVP.calledStationId);
  const origin = readOrigin(avps, from);
  const { ipv4, ipv6Prefix } = readAddresses(avps);
  return {
    id,
    ue,
    origin,
    originStateId: stateIdOf(avps, from),
    apn: apn ? checked(AVP.calledStationId, apn, attachSchema.shape.apn.unwrap()) : undefined,
    ipv4,
    ipv6Prefix,
    qci,
    arp,
    ambr: readAmbr(avps),
    since: now,
    heardAt: now,
    locatedAt: isLocated ? now : undefined,
    requestNumber: avps.require(AVP.ccRequestNumber),
    calls: [],
    provisioned: { defaultArp: arp, rules: {} },
  };
}

export function cellIdentityIn(avps: Avps): string | undefined {
  const location = avps.get(AVP.userLocationInfo);
  return location && readCellIdentity(location);
}

export function readAmbr(avps: Avps): GxRecord['ambr'] {
  const qos = avps.get(AVP.qosInformation);
  return qos ? readRates(qos, AMBR) : {};
}

/** Some gateways send all zeros for an address that is yet to be given. */
export function readAddresses(avps: Avps): Pick<GxRecord, 'ipv4' | 'ipv6Prefix'> {
  const [ipv4, prefix] = [avps.get(AVP.framedIpAddress), avps.get(AVP.framedIpv6Prefix)];
  return {
    ipv4: ipv4 === '0.0.0.0' ? undefined : ipv4,
    ipv6Prefix: prefix === undefined || prefix.startsWith('::/') ? undefined : uePrefix(prefix),
  };
}
