import { avp, type Avp } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { AVP, VENDOR } from '../codec/dictionary';

/** A mask for each Feature-List-ID. */
export type Features = Readonly<Partial<Record<number, number>>>;

export function featureMask(...bits: number[]): number {
  return bits.reduce((mask, bit) => mask + 2 ** bit, 0);
}

export function writeFeatures(list: number, mask: number): Avp {
  return avp(AVP.supportedFeatures, [
    avp(AVP.vendorId, VENDOR.threeGpp),
    avp(AVP.featureListId, list),
    avp(AVP.featureList, mask),
  ]);
}

/** A first answer returns the features that both ends have. */
export function agreeFeatures(request: Avps, ours: Features): Avp[] {
  return request.all(AVP.supportedFeatures).flatMap((group) => {
    const list = group.get(AVP.featureListId) ?? 0;
    const mask = ours[list];
    return mask === undefined ? [] : [writeFeatures(list, (mask & (group.get(AVP.featureList) ?? 0)) >>> 0)];
  });
}
