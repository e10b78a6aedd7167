import { SECOND_MS } from '@/lib/time';
import type { Captured } from './ring';

const PCAP_MAGIC = 0xa1b2c3d4;
const LINKTYPE_RAW = 101;
const DIAMETER_PORT = 3_868;
const PEER_PORT = 49_152;
const HEADERS_SIZE = 40;
const MOST_SEGMENT_BYTES = 32_768;
const PUSH_AND_ACK = 0x18;
/** 198.18.0.1, in the range that RFC 2544 keeps off the Internet. Peers follow it. */
const OWN_ADDRESS = 0xc6120001;

interface End {
  readonly address: number;
  readonly port: number;
  sequence: number;
}

/**
 * A capture that Wireshark opens as Diameter. The messages and their times are real. The IP and TCP around them are
 * made up, with one stream for each peer, so the file is the same whatever port was used, and with TLS or without.
 */
export function writePcap(messages: Iterable<Captured>): Buffer {
  const header = Buffer.alloc(24);
  header.writeUInt32BE(PCAP_MAGIC, 0);
  header.writeUInt16BE(2, 4);
  header.writeUInt16BE(4, 6);
  header.writeUInt32BE(0xffff, 16);
  header.writeUInt32BE(LINKTYPE_RAW, 20);

  const parts: Buffer[] = [header];
  const streams = new Map<string | undefined, [End, End]>();
  for (const { at, direction, peer, bytes } of messages) {
    const [ours, theirs] = streams.get(peer) ?? [
      { address: OWN_ADDRESS, port: DIAMETER_PORT, sequence: 1 },
      { address: OWN_ADDRESS + streams.size + 1, port: PEER_PORT, sequence: 1 },
    ];
    streams.set(peer, [ours, theirs]);
    const [from, to] = direction === 'out' ? [ours, theirs] : [theirs, ours];
    for (let offset = 0; offset < bytes.length; offset += MOST_SEGMENT_BYTES) {
      const segment = bytes.subarray(offset, offset + MOST_SEGMENT_BYTES);
      parts.push(recordHeader(at, HEADERS_SIZE + segment.length), packetHeaders(from, to, segment), segment);
      from.sequence += segment.length;
    }
  }
  return Buffer.concat(parts);
}

function recordHeader(at: number, length: number): Buffer {
  const header = Buffer.allocUnsafe(16);
  header.writeUInt32BE(Math.floor(at / SECOND_MS), 0);
  header.writeUInt32BE((at % SECOND_MS) * 1_000, 4);
  header.writeUInt32BE(length, 8);
  header.writeUInt32BE(length, 12);
  return header;
}

/** IPv4, then TCP. TCP's checksum stays 0, as in any capture from a card that computes it. */
function packetHeaders(from: End, to: End, segment: Buffer): Buffer {
  const headers = Buffer.allocUnsafe(HEADERS_SIZE).fill(0);
  headers.writeUInt32BE(0x45000000 + HEADERS_SIZE + segment.length, 0);
  headers.set([0x40, 0, 64, 6], 6);
  headers.writeUInt32BE(from.address, 12);
  headers.writeUInt32BE(to.address, 16);
  let sum = 0;
  for (let offset = 0; offset < 20; offset += 2) sum += headers.readUInt16BE(offset);
  headers.writeUInt16BE(0xffff - (sum % 0xffff), 10);

  headers.writeUInt16BE(from.port, 20);
  headers.writeUInt16BE(to.port, 22);
  headers.writeUInt32BE(from.sequence, 24);
  headers.writeUInt32BE(to.sequence, 28);
  headers.set([0x50, PUSH_AND_ACK, 0xff, 0xff], 32);
  return headers;
}
