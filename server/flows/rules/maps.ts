import { networkName } from '@/server/engine';
import { matches, type Direction, type Packet } from '@/server/filters';
import type { FlowPolicy } from '../schemas/policy';
import { ANY_DATA_NETWORK, type FlowRules, type MapEntry, type QosMap } from '../schemas/rules';
import type { PolicyFlow } from '../state/model';

const LABELS = Array.from({ length: 63 }, (_, index) => index + 1);

export function mapFor({ maps }: FlowRules, dataNetwork: string): QosMap | undefined {
  const named = (name: string): QosMap | undefined => maps.find((map) => networkName(map.dataNetwork) === name);
  return named(dataNetwork) ?? named(ANY_DATA_NETWORK);
}

export function policyNamed({ policies }: FlowRules, name: string): FlowPolicy | undefined {
  return policies.find((policy) => policy.name === name);
}

/** A component that a descriptor leaves out is a wildcard. */
export function entryMatching(
  entries: readonly MapEntry[],
  packet: Packet,
  direction: Direction,
): MapEntry | undefined {
  return entries.find(({ descriptor }) => descriptor && matches(descriptor, packet, direction));
}

/** The live flow that takes what the map gives to a policy. */
export function flowFollowingMap(flows: readonly PolicyFlow[], policy: string): PolicyFlow | undefined {
  return flows.find((flow) => flow.policy === policy && flow.descriptors.length === 0);
}

/** The map's label for the policy if it is free, and else one that means nothing in the map. */
export function labelFor(entries: readonly MapEntry[], flows: readonly PolicyFlow[], policy: string): number {
  const free = LABELS.filter((label) => !flows.some(({ qfi }) => qfi === label));
  const meaning = (label: number): string | undefined => entries.find(({ qfi }) => qfi === label)?.policy;
  const label = free.find((each) => meaning(each) === policy) ?? free.find((each) => !meaning(each)) ?? free[0];
  if (label === undefined) throw new Error('The session has more flows than there are labels');
  return label;
}
