import { imsiSchema } from '@/server/engine';
import { avp, type Avp } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { AVP } from '../codec/dictionary';

const END_USER_IMSI = 1;

export function readImsi(avps: Avps): string | undefined {
  const id = avps.all(AVP.subscriptionId).find((group) => group.get(AVP.subscriptionIdType) === END_USER_IMSI);
  return imsiSchema.safeParse(id?.get(AVP.subscriptionIdData)?.replace(/^imsi-?/i, '')).data;
}

export function writeImsi(imsi: string): Avp {
  return avp(AVP.subscriptionId, [avp(AVP.subscriptionIdType, END_USER_IMSI), avp(AVP.subscriptionIdData, imsi)]);
}
