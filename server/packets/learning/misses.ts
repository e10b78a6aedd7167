import { classify, toPacketJson, type Packet, type Templates } from '@/server/filters';
import type { MissedFlow } from '@/server/services/schemas/capture-report';

const MISSED_FLOWS_LISTED = 20;

/** Tells one UE's flows apart, in one direction. */
export function flowKey({ protocol, source, destination, sourcePort, destinationPort, spi }: Packet): string {
  return [protocol, source, destination, sourcePort, destinationPort, spi].join();
}

/** The first downlink flows that no filter caught. */
export class Misses {
  private readonly flows = new Map<string, { packet: Packet; firstFrame: number; packets: number }>();

  add(packet: Packet, frame: number): void {
    const key = flowKey(packet);
    const known = this.flows.get(key);
    if (known) known.packets += 1;
    else if (this.flows.size < MISSED_FLOWS_LISTED) this.flows.set(key, { packet, firstFrame: frame, packets: 1 });
  }

  list(final: Templates): MissedFlow[] {
    return Array.from(this.flows.values(), ({ packet, ...counted }) => ({
      packet: toPacketJson(packet),
      ...counted,
      learntLater: classify(final, packet, 'downlink') !== undefined,
    })).sort((a, b) => b.packets - a.packets);
  }
}
