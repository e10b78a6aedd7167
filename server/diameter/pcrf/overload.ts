import { isCritical } from '@/server/engine';
import type { Message } from '../codec/message';
import { AVP, COMMAND } from '../codec/dictionary';
import { readArp } from '../values/qos';
import { readTraits } from './media';

/**
 * With this many in hand, ordinary newcomers are told to try again. It is well below where a connection stops being
 * read, which would leave an emergency call waiting in the socket behind the flood.
 */
export const MOST_REQUESTS_TO_ADMIT = 4_096;
const INITIAL_REQUEST = 1;

/** A new session or call with no claim to priority. Refusing it leaves nothing half done. */
export function isOrdinaryNewcomer({ command, avps }: Message, isKnownCall: (id: string) => boolean): boolean {
  if (command === COMMAND.aa) {
    const { emergency, mps, mcptt, gcs } = readTraits(avps, {});
    return !(emergency || mps || mcptt || gcs) && !isKnownCall(avps.get(AVP.sessionId) ?? '');
  }
  if (avps.get(AVP.ccRequestType) !== INITIAL_REQUEST) return false;
  if (/^sos\b/i.test(avps.get(AVP.calledStationId) ?? '')) return false;
  const qos = avps.get(AVP.defaultEpsBearerQos);
  const arp = qos && readArp(qos);
  return !(arp && isCritical({ qci: qos.get(AVP.qosClassIdentifier) ?? 0, arp }));
}
