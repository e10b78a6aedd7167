import type { Address, Packet } from '@/server/filters/packet';
import { AddressMap } from '../address-map';
import type { Sighting, Tunnel } from '../read-packets';

export const MOST_CONVERSATIONS = 100_000;

type ByPair<Value> = AddressMap<AddressMap<Value>>;

export interface Conversation {
  readonly first: Packet;
  packets: number;
}

/** Who talks to whom in a capture, and what the tunnels say of them. Once there is GTP-U, only that counts. */
export class Survey {
  /** Between two addresses, in the order in which they began. */
  conversations: Conversation[] = [];
  isIncomplete = false;
  /** By a PDU session container. */
  readonly marked = new Set<Address>();
  readonly tunnelEnds = new Set<Address>();
  /** They stayed the same in one tunnel while the other address changed. */
  readonly tunnelOwners = new Set<Address>();
  private byAddresses: ByPair<Conversation> = new AddressMap();
  /** By where it ends, then by its TEID. */
  private readonly latestByTunnel: ByPair<Packet> = new AddressMap();
  private tunnels = 0;

  take({ packet, tunnel }: Sighting): void {
    if (!tunnel && this.tunnels > 0) return;
    if (tunnel && this.tunnels === 0) this.startAgain();
    const conversation = this.byAddresses.get(packet.source)?.get(packet.destination) ?? this.begin(packet);
    if (!conversation) return;
    conversation.packets += 1;
    if (tunnel) this.takeTunnel(tunnel, packet);
  }

  private startAgain(): void {
    this.conversations = [];
    this.byAddresses = new AddressMap();
    this.isIncomplete = false;
  }

  private begin(first: Packet): Conversation | undefined {
    this.isIncomplete = this.conversations.length === MOST_CONVERSATIONS;
    if (this.isIncomplete) return undefined;
    const conversation = { first, packets: 0 };
    this.conversations.push(conversation);
    put(this.byAddresses, first.source, first.destination, conversation);
    put(this.byAddresses, first.destination, first.source, conversation);
    return conversation;
  }

  private takeTunnel({ ip, gtp }: Tunnel, packet: Packet): void {
    if (gtp.direction) this.marked.add(gtp.direction === 'uplink' ? packet.source : packet.destination);
    const latest = this.latestByTunnel.get(ip.destination)?.get(gtp.teid);
    if (latest) {
      const sameSource = latest.source === packet.source;
      const sameDestination = latest.destination === packet.destination;
      if (sameSource && sameDestination) return;
      if (sameSource || sameDestination) this.tunnelOwners.add(sameSource ? packet.source : packet.destination);
    } else {
      if (this.tunnels === MOST_CONVERSATIONS) return;
      this.tunnels += 1;
      this.tunnelEnds.add(ip.source).add(ip.destination);
    }
    put(this.latestByTunnel, ip.destination, gtp.teid, packet);
  }
}

function put<Value>(map: ByPair<Value>, first: Address, second: Address, value: Value): void {
  map.set(first, (map.get(first) ?? new AddressMap<Value>()).set(second, value));
}
