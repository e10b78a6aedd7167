import { SECOND_MS } from '@/lib/time';
import type { Address } from '@/server/filters/packet';
import { PROTOCOLS } from '@/server/filters/schemas/protocols';
import type { Sighting } from './read-packets';

const WITHIN_MS = SECOND_MS;
export const WITHIN_PACKETS = 65_536;
const SLOT = WITHIN_PACKETS - 1;
const PAYLOAD_COMPARED = 32;
const { TCP, UDP } = PROTOCOLS;

/**
 * Tells a packet that was captured at a second place on its way from one that was sent again. Packets are known by a
 * 64-bit digest, in a ring that is chained by bucket, so that nothing is allocated for each.
 */
export class Repeats {
  private readonly digests = new Int32Array(2 * WITHIN_PACKETS);
  private readonly places = new Int32Array(WITHIN_PACKETS);
  private readonly times = new Float64Array(WITHIN_PACKETS);
  /** These two hold serial numbers, which start at 1. */
  private readonly latestInBucket = new Float64Array(WITHIN_PACKETS);
  private readonly earlierInBucket = new Float64Array(WITHIN_PACKETS);
  private serial = 0;
  private readonly digest = new Digest();

  isRepeat(sighting: Sighting): boolean {
    const place = this.digest.ofPlace(sighting).low;
    const { high, low } = this.digest.ofPacket(sighting);
    const bucket = high & SLOT;
    const earlier = this.find(bucket, high, low);
    const isRecent = earlier !== undefined && Math.abs(sighting.at - (this.times[earlier] ?? 0)) <= WITHIN_MS;
    if (isRecent && this.places[earlier] !== place) return true;

    const slot = ++this.serial & SLOT;
    this.digests[2 * slot] = high;
    this.digests[2 * slot + 1] = low;
    this.places[slot] = place;
    this.times[slot] = sighting.at;
    this.earlierInBucket[slot] = this.latestInBucket[bucket] ?? 0;
    this.latestInBucket[bucket] = this.serial;
    return false;
  }

  private find(bucket: number, high: number, low: number): number | undefined {
    const forgotten = Math.max(0, this.serial - WITHIN_PACKETS);
    for (let serial = this.latestInBucket[bucket] ?? 0; serial > forgotten;) {
      const slot = serial & SLOT;
      if (this.digests[2 * slot] === high && this.digests[2 * slot + 1] === low) return slot;
      serial = this.earlierInBucket[slot] ?? 0;
    }
    return undefined;
  }
}

class Digest {
  high = 0;
  low = 0;

  /** Leaves out what changes on the way: the hop limit, the ToS and checksums. */
  ofPacket({ ip, frame }: Sighting): this {
    this.high = this.low = 0;
    this.addAddress(ip.source);
    this.addAddress(ip.destination);
    this.add(ip.id);
    this.add(ip.length);
    this.add((ip.fragmentOffset << 8) | ip.protocol);
    // The word that holds it, if any.
    const checksum = ip.payload + (ip.protocol === UDP ? 4 : ip.protocol === TCP ? 16 : -4);
    const end = Math.min(ip.end, ip.payload + PAYLOAD_COMPARED);
    for (let at = ip.payload; at + 4 <= end; at += 4) if (at !== checksum) this.add(frame.bytes.getInt32(at));
    return this;
  }

  ofPlace({ ip, frame, linkEnd, tunnel }: Sighting): this {
    this.high = this.low = 0;
    this.add(frame.interfaceId);
    this.add(ip.hopLimit);
    for (let at = frame.start; at + 2 <= linkEnd; at += 2) this.add(frame.bytes.getUint16(at));
    if (tunnel) {
      this.addAddress(tunnel.ip.source);
      this.addAddress(tunnel.ip.destination);
      this.add(tunnel.ip.hopLimit);
      this.add(tunnel.gtp.teid);
    }
    return this;
  }

  private addAddress(address: Address): void {
    if (typeof address === 'number') return this.add(address);
    for (let rest = address; rest > 0n; rest >>= 32n) this.add(Number(BigInt.asIntN(32, rest)));
  }

  private add(word: number): void {
    const high = Math.imul((this.high ^ word) + 1, 0x9e3779b1);
    const low = Math.imul((this.low ^ word) + 1, 0x85ebca6b);
    this.high = high ^ (high >>> 15);
    this.low = low ^ (low >>> 13);
  }
}
