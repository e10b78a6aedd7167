import { MINUTE_MS } from '@/lib/time';
import type { Packet } from '@/server/filters/packet';
import { Recent } from '../recent';
import type { IpHeader } from './ip';

export const FRAGMENTED_PACKETS_KEPT = 8_192;
/** RFC 8200's time for reassembly. After it the same id may well be another packet's. */
const KEPT_MS = MINUTE_MS;

interface FirstFragment {
  readonly packet: Packet;
  readonly at: number;
  readonly isTunnel: boolean;
}

/** Remembers the latest first fragments, for the later ones to take after. Nothing is reassembled. */
export class Fragments {
  private readonly firsts = new Recent<string, FirstFragment>(FRAGMENTED_PACKETS_KEPT);

  remember(ip: IpHeader, first: FirstFragment): void {
    if (ip.moreFragments && ip.fragmentOffset === 0) this.firsts.set(keyOf(ip), first);
  }

  firstOf(ip: IpHeader, at: number): FirstFragment | undefined {
    const first = ip.fragmentOffset > 0 ? this.firsts.get(keyOf(ip)) : undefined;
    return first && at - first.at <= KEPT_MS ? first : undefined;
  }
}

/** In IPv6 the protocol is no part of a packet's identity, and later fragments may not show it. */
function keyOf({ version, source, destination, id, protocol }: IpHeader): string {
  return `${source} ${destination} ${id} ${version === 4 ? protocol : ''}`;
}
