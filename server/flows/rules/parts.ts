import type { Part, Parts, Way } from '../schemas/facts';
import type { FlowPolicy } from '../schemas/policy';

/** Each party gets only what it acts on. The ARP never goes to the UE (TS 23.401 4.7.3). */
export function partsOf(policy: FlowPolicy, way: Way, bestEffort: boolean): Parts {
  const when = (condition: boolean, ...parts: Part[]): Part[] => (condition ? parts : []);
  const hasTokens = policy.tokens !== 'NONE';
  const ueChoseThePackets = way === 'UE' || way === 'MARKER';
  return {
    accessNode: [
      ...when(!bestEffort, 'PARAMETERS', 'OTHER_PARAMETERS'),
      'LABEL',
      ...when(way === 'PRE_AUTHORISED', 'DESCRIPTORS'),
      ...when(policy.ownBearer, 'OWN_BEARER'),
      ...when(policy.separateKeys, 'SEPARATE_KEYS'),
    ],
    gateway: [
      'LABEL',
      'DESCRIPTORS',
      ...when(!bestEffort, 'RATE_LIMITS'),
      ...when(hasTokens, 'DOWNLINK_TOKEN'),
      ...when(policy.tokens === 'REFLECTIVE', 'DOWNLINK_GATE'),
    ],
    ue: [
      ...when(way !== 'MARKER', 'LABEL'),
      ...when(!ueChoseThePackets, 'DESCRIPTORS'),
      ...when(!bestEffort, 'RATE_LIMITS'),
      ...when(policy.separateKeys, 'SEPARATE_KEYS'),
      ...when(hasTokens, 'UPLINK_TOKEN'),
    ],
  };
}
