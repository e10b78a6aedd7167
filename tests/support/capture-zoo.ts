import { blocks, LINK, microseconds } from './capture-files';
import { be16, be32, ethernet, etherType, GATEWAY, hex, ip, RADIO, tcp, tunnel, udp, udpSegment } from './packets';

const join = (...parts: Buffer[]) => Buffer.concat(parts);
const V4 = udp('10.45.0.2 5000', '192.0.2.1 6000');
const V6 = tcp('2001:db8::2 5000', '2001:db8:1::1 443');
const [SAYS_V4, SAYS_V6] = ['17 10.45.0.2 5000 192.0.2.1 6000', '6 2001:db8::2 5000 2001:db8:1::1 443'];
const cooked = (packet: Buffer) => join(hex('0004 0001 0006 020000000001 0000'), etherType(packet), packet);
const cooked2 = (packet: Buffer) => join(etherType(packet), hex('0000 00000002 0001 04 06 020000000001 0000'), packet);
const gtp = (flags: string, optional: string, packet: Buffer) => {
  const rest = join(hex(optional), packet);
  return udp(`${RADIO} 40000`, `${GATEWAY} 2152`, { data: join(hex(`${flags}ff`), be16(rest.length), be32(7), rest) });
};
const v6 = (protocol: number, ...parts: Buffer[]) => ip('2001:db8::2', '2001:db8:1::1', protocol, join(...parts));

/** A frame of each kind, with its packet as "protocol source port destination port", or with an SPI at the end. */
export const ZOO: [name: string, linkType: number, frame: Buffer, says: string][] = [
  ['Ethernet', 1, ethernet(V4), SAYS_V4],
  ['Ethernet with padding', 1, join(ethernet(V4), Buffer.alloc(9, 0xee)), SAYS_V4],
  ['VLAN', 1, ethernet(V6, '8100 0064'), SAYS_V6],
  ['QinQ', 1, ethernet(V4, '88a8 00c8 8100 0064'), SAYS_V4],
  ['Linux cooked', 113, cooked(V4), SAYS_V4],
  ['Linux cooked with a VLAN', 113, join(hex('0004 0001 0006 020000000001 0000 8100 0064 86dd'), V6), SAYS_V6],
  ['Linux cooked v2', 276, cooked2(V6), SAYS_V6],
  ['BSD loopback', 0, join(hex('02000000'), V4), SAYS_V4],
  ['macOS loopback', 0, join(hex('1e000000'), V6), SAYS_V6],
  ['OpenBSD loopback', 108, join(hex('00000018'), V6), SAYS_V6],
  ['raw IP', 101, V6, SAYS_V6],
  ['raw IPv4', 228, V4, SAYS_V4],
  ['raw IPv6', 229, V6, SAYS_V6],
  ['IPv4 options', 101, udp('10.45.0.2 5000', '192.0.2.1 6000', { options: hex('94040000') }), SAYS_V4],
  ['a length left to the card', 101, join(hex('4500 0000'), V4.subarray(4)), SAYS_V4],
  ['GTP-U', 1, ethernet(tunnel('up', V4)), SAYS_V4],
  ['GTP-U with a sequence number, whose next type means nothing', 101, gtp('32', '0001 00 85', V6), SAYS_V6],
  ['GTP-U with two extensions', 101, gtp('34', '0000 00 40  01 0868 85  01 1009 00', V4), SAYS_V4],
  [
    'IPv6 hop-by-hop, routing and destination headers',
    101,
    v6(
      0,
      hex('2b00 0104 00000000'),
      hex('3c02 0000 00000000'),
      Buffer.alloc(16, 0x20),
      hex('1100 0104 00000000'),
      udpSegment(1, 2),
    ),
    '17 2001:db8::2 1 2001:db8:1::1 2',
  ],
  [
    'ESP',
    101,
    ip('10.45.0.2', '192.0.2.1', 50, hex('c0000001 00000001 abcdef01')),
    '50 10.45.0.2 192.0.2.1 3221225473',
  ],
  [
    'ESP after an IPv6 header',
    101,
    v6(60, hex('3200 0104 00000000 00000100 00000001')),
    '50 2001:db8::2 2001:db8:1::1 256',
  ],
  ['ICMP', 101, ip('10.45.0.2', '192.0.2.1', 1, hex('0800 f7ff 0000 0000')), '1 10.45.0.2 192.0.2.1'],
];

/** All of them in one file, each on an interface of its own. */
export function zooCapture(): Buffer {
  const write = blocks();
  const packets = ZOO.map(([, , frame], index) => write.packet(index, microseconds(index), frame));
  return join(write.section(), ...ZOO.map(([, linkType]) => write.interface(linkType)), ...packets);
}

/** Two sections of opposite byte order, with every kind of packet block. Its frames come at 0, 1.5, 1.5, 250 and 2000 ms. */
export function sectionsCapture(): Buffer {
  const [little, big] = [blocks(), blocks({ bigEndian: true })];
  const start = microseconds(0);
  const seconds = start / 1_000_000n;
  const offset = Buffer.alloc(8);
  offset.writeBigInt64BE(seconds);
  return join(
    little.section(),
    little.interface(LINK.raw),
    little.interface(LINK.ethernet, [little.option(2, Buffer.from('eth10')), little.option(9, hex('09'))]),
    little.packet(0, start, V4, little.option(1, Buffer.from('a comment'))),
    little.block(0x99, hex('0102030405')),
    little.packet(1, (start + 1_500n) * 1_000n, ethernet(V6)),
    little.simplePacket(V4),
    big.section(),
    big.interface(113, [big.option(9, hex('8a'))]),
    big.interface(LINK.raw, [big.option(9, hex('03')), big.option(14, offset), big.option(0, hex(''))]),
    big.obsoletePacket(0, seconds * 1_024n + 256n, cooked(V6)),
    big.packet(1, 2_000n, V4),
  );
}
export const SECTIONS_SAY = [SAYS_V4, SAYS_V6, SAYS_V4, SAYS_V6, SAYS_V4];
