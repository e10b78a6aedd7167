import type { Address } from '@/server/filters/packet';

const IPV4_SIZE = 20;
const IPV6_SIZE = 40;
const FRAGMENT_HEADER = 44;
/** Hop-by-hop, routing, fragment, destination, mobility, HIP and Shim6. A filter sees AH and ESP as protocols. */
const EXTENSION_HEADERS = new Set([0, 43, FRAGMENT_HEADER, 60, 135, 139, 140]);

export interface IpHeader {
  readonly version: 4 | 6;
  readonly source: Address;
  readonly destination: Address;
  /** Of what follows any extension headers. */
  readonly protocol: number;
  readonly tos: number;
  readonly flowLabel: number | undefined;
  readonly hopLimit: number;
  /** 0 for an IPv6 packet that is not a fragment. */
  readonly id: number;
  /** In units of 8 bytes. */
  readonly fragmentOffset: number;
  readonly moreFragments: boolean;
  /** As it was sent, however much of it was captured. */
  readonly length: number;
  /** Where the captured payload starts and ends. */
  readonly payload: number;
  readonly end: number;
}

/** Undefined unless a whole IP header is there. */
export function readIp(bytes: DataView, start: number, end: number): IpHeader | undefined {
  if (start + IPV4_SIZE > end) return undefined;
  const version = bytes.getUint8(start) >> 4;
  if (version === 4) return readIpv4(bytes, start, end);
  return version === 6 && start + IPV6_SIZE <= end ? readIpv6(bytes, start, end) : undefined;
}

function readIpv4(bytes: DataView, start: number, capturedEnd: number): IpHeader | undefined {
  const payload = start + (bytes.getUint8(start) & 0x0f) * 4;
  // A card that does the segmenting leaves the length at 0.
  const length = bytes.getUint16(start + 2) || capturedEnd - start;
  const end = Math.min(capturedEnd, start + length);
  if (payload < start + IPV4_SIZE || payload > end) return undefined;
  const fragment = bytes.getUint16(start + 6);
  return {
    version: 4,
    source: bytes.getUint32(start + 12),
    destination: bytes.getUint32(start + 16),
    protocol: bytes.getUint8(start + 9),
    tos: bytes.getUint8(start + 1),
    flowLabel: undefined,
    hopLimit: bytes.getUint8(start + 8),
    id: bytes.getUint16(start + 4),
    fragmentOffset: fragment & 0x1fff,
    moreFragments: (fragment & 0x2000) !== 0,
    length,
    payload,
    end,
  };
}

function readIpv6(bytes: DataView, start: number, capturedEnd: number): IpHeader | undefined {
  let payload = start + IPV6_SIZE;
  const length = IPV6_SIZE + (bytes.getUint16(start + 4) || capturedEnd - payload);
  const end = Math.min(capturedEnd, start + length);
  let protocol = bytes.getUint8(start + 6);
  let fragment = 0;
  let id = 0;
  // In a later fragment, what follows the fragment header is only data.
  while (fragment >> 3 === 0 && EXTENSION_HEADERS.has(protocol)) {
    if (payload + 8 > end) return undefined;
    const isFragment = protocol === FRAGMENT_HEADER;
    if (isFragment) [fragment, id] = [bytes.getUint16(payload + 2), bytes.getUint32(payload + 4)];
    protocol = bytes.getUint8(payload);
    payload += isFragment ? 8 : (bytes.getUint8(payload + 1) + 1) * 8;
    if (payload > end) return undefined;
  }
  const firstWord = bytes.getUint32(start);
  return {
    version: 6,
    source: readIpv6Address(bytes, start + 8),
    destination: readIpv6Address(bytes, start + 24),
    protocol,
    tos: (firstWord >>> 20) & 0xff,
    flowLabel: firstWord & 0xfffff,
    hopLimit: bytes.getUint8(start + 7),
    id,
    fragmentOffset: fragment >> 3,
    moreFragments: (fragment & 1) !== 0,
    length,
    payload,
    end,
  };
}

function readIpv6Address(bytes: DataView, at: number): bigint {
  return (bytes.getBigUint64(at) << 64n) | bytes.getBigUint64(at + 8);
}
