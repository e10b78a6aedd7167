import { avp, type AvpList } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { APPLICATION, AVP, VENDOR } from '../codec/dictionary';
import { leniently, type Identity } from './answers';

const PRODUCT_NAME = 'Headroom';

export interface Capabilities {
  /** In lower case, as host names compare. */
  readonly originHost: string;
  readonly originRealm: string;
  readonly originStateId: number | undefined;
  readonly productName: string | undefined;
  readonly applications: readonly number[];
}

/** Each application is offered both bare and grouped: Kamailio finds no route without the first, others need the second. */
export function offerCapabilities(identity: Identity, localAddress: string, applications: readonly number[]): AvpList {
  const ours = applications.filter((id) => id !== APPLICATION.relay);
  return [
    avp(AVP.hostIpAddress, localAddress.replace(/^::ffff:(?=\d+\.)|%.*/, '')),
    avp(AVP.vendorId, 0),
    avp(AVP.productName, PRODUCT_NAME),
    avp(AVP.originStateId, identity.originStateId),
    avp(AVP.supportedVendorId, VENDOR.threeGpp),
    avp(AVP.supportedVendorId, VENDOR.etsi),
    ...applications.map((id) => avp(AVP.authApplicationId, id)),
    ...ours.map((id) =>
      avp(AVP.vendorSpecificApplicationId, [avp(AVP.vendorId, VENDOR.threeGpp), avp(AVP.authApplicationId, id)]),
    ),
  ];
}

/** Host-IP-Address is mandatory, but Kamailio often leaves it out, and nothing here needs it. */
export function readCapabilities(avps: Avps): Capabilities {
  const inGroups = avps.all(AVP.vendorSpecificApplicationId).flatMap((group) => group.all(AVP.authApplicationId));
  return {
    originHost: avps.require(AVP.originHost).toLowerCase(),
    originRealm: avps.require(AVP.originRealm).toLowerCase(),
    originStateId: avps.get(AVP.originStateId),
    productName: leniently(() => avps.get(AVP.productName)),
    applications: [...new Set([...avps.all(AVP.authApplicationId), ...inGroups])],
  };
}

export function isRelay(applications: readonly number[]): boolean {
  return applications.includes(APPLICATION.relay);
}

export function haveCommonApplication(ours: readonly number[], theirs: readonly number[]): boolean {
  return isRelay(ours) || isRelay(theirs) || theirs.some((id) => ours.includes(id));
}
