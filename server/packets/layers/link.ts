/** Where a frame's IP header starts. Undefined if it carries something else. */
export type LinkLayer = (bytes: DataView, start: number, end: number) => number | undefined;

const ETHER_TYPE = { ipv4: 0x0800, ipv6: 0x86dd, vlan: 0x8100, serviceVlan: 0x88a8, earlyServiceVlan: 0x9100 };
const VLAN_TAG_SIZE = 4;
/** AF_INET, then AF_INET6 as Linux, Windows, NetBSD, FreeBSD and macOS number it. */
const IP_FAMILIES = [2, 10, 23, 24, 28, 30];

/** A header of `size` bytes with an EtherType in it, and any number of VLAN tags after it. */
function typed(typeOffset: number, size: number): LinkLayer {
  return (bytes, start, end) => {
    for (let typeAt = start + typeOffset, next = start + size; next <= end; typeAt = next + 2, next += VLAN_TAG_SIZE) {
      const type = bytes.getUint16(typeAt);
      if (type === ETHER_TYPE.ipv4 || type === ETHER_TYPE.ipv6) return next;
      if (type !== ETHER_TYPE.vlan && type !== ETHER_TYPE.serviceVlan && type !== ETHER_TYPE.earlyServiceVlan) break;
    }
    return undefined;
  };
}

/** The family is a word in the byte order of whichever machine captured it. */
const loopback: LinkLayer = (bytes, start, end) =>
  start + 4 <= end && IP_FAMILIES.includes(bytes.getUint8(start) | bytes.getUint8(start + 3)) ? start + 4 : undefined;

const raw: LinkLayer = (_bytes, start) => start;

/** By their numbers in tcpdump's registry of link types. */
export const LINK_LAYERS: ReadonlyMap<number, LinkLayer> = new Map([
  [1, typed(12, 14)], // Ethernet
  [113, typed(14, 16)], // Linux cooked
  [276, typed(0, 20)], // Linux cooked, version 2
  ...[0, 108].map((type) => [type, loopback] as const),
  ...[12, 14, 101, 228, 229].map((type) => [type, raw] as const),
]);

export const READABLE_LINKS = 'Ethernet, Linux cooked, loopback and raw IP';

const UNREADABLE_NAMES: Partial<Record<number, string>> = {
  9: 'PPP',
  104: 'Cisco HDLC',
  105: 'Wi-Fi',
  127: 'Wi-Fi with radiotap',
  189: 'USB',
  220: 'USB',
  239: 'NFLOG',
  249: 'USB',
  252: 'exported PDUs',
};

export function describeLinkType(linkType: number): string {
  const name = UNREADABLE_NAMES[linkType];
  return `link type ${linkType}${name ? ` (${name})` : ''}`;
}
