import fc from 'fast-check';
import ipaddr from 'ipaddr.js';
import { componentsSchema, type Components, type Direction, type PacketJson, type Templates } from '@/server/filters';

export const UE = '10.45.0.2';

export const uplink = (remote: string, remotePort: number, localPort: number, protocol = 17): PacketJson => ({
  source: remote.includes(':') ? '2001:db8:1::2' : UE,
  destination: remote,
  protocol,
  sourcePort: localPort,
  destinationPort: remotePort,
});

export const reversed = (packet: PacketJson): PacketJson => ({
  ...packet,
  source: packet.destination,
  destination: packet.source,
  sourcePort: packet.destinationPort,
  destinationPort: packet.sourcePort,
});

/** Matching as the standard words it, on text and with none of the product's code. */
export function naiveMatch(components: Components, packet: PacketJson, direction: Direction) {
  const down = direction === 'downlink' ? packet : reversed(packet);
  const address = (wanted: string, text: string) => {
    const [host, length] = wanted.split('/');
    const [net, given] = [ipaddr.parse(host), ipaddr.parse(text)];
    return net.kind() === given.kind() && given.match(net, Number(length ?? 8 * net.toByteArray().length));
  };
  const port = (wanted, given) => given === wanted || (given >= wanted.from && given <= wanted.to);
  const checks = {
    protocol: (wanted) => wanted === down.protocol,
    remoteAddress: (wanted) => address(wanted, down.source),
    localAddress: (wanted) => address(wanted, down.destination),
    remotePort: (wanted) => port(wanted, down.sourcePort),
    localPort: (wanted) => port(wanted, down.destinationPort),
    spi: (wanted) => wanted === down.spi,
    tos: ({ value, mask }) => ((value ^ (down.tos ?? 0)) & mask) === 0,
    flowLabel: (wanted) => wanted === down.flowLabel,
  };
  return Object.entries(components).every(([name, wanted]) => checks[name](wanted));
}

export function naiveClassify(templates: Templates, packet: PacketJson, direction: Direction) {
  return templates
    .filter((filter) => [direction, 'both'].includes(filter.direction))
    .toSorted((a, b) => a.precedence - b.precedence)
    .find(({ components }) => naiveMatch(components, packet, direction));
}

/** Few values of each kind, so that filters and packets often meet. */
const V4 = ['192.0.2.1', '192.0.2.130', '203.0.113.255'];
const V6 = ['2001:db8::1', '2001:db8:0:1::1'];
const port = fc.constantFrom(0, 443, 5000, 65_535);
const maybe = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined, freq: 3 });

export const anyPacket: fc.Arbitrary<PacketJson> = fc.constantFrom(V4, V6).chain((hosts) =>
  fc.record({
    source: fc.constantFrom(...hosts),
    destination: fc.constantFrom(...hosts),
    protocol: fc.constantFrom(6, 17, 50),
    sourcePort: maybe(port),
    destinationPort: maybe(port),
    spi: maybe(fc.constantFrom(0, 0xffff_ffff)),
    tos: maybe(fc.constantFrom(0, 0xb8, 0xb9)),
    flowLabel: hosts === V6 ? maybe(fc.constantFrom(0, 0xf_ffff)) : fc.constant(undefined),
  }),
);

const prefix = fc.constantFrom(...V4, ...V6, '192.0.2.0/25', '192.0.2.0/24', '0.0.0.0/0', '2001:db8::/64', '::/0');
const ports = fc.oneof(port, fc.constantFrom({ from: 0, to: 443 }, { from: 443, to: 5000 }, { from: 0, to: 65_535 }));
const values = {
  protocol: fc.constantFrom(6, 17, 50),
  remoteAddress: prefix,
  localAddress: prefix,
  remotePort: ports,
  localPort: ports,
  spi: fc.constantFrom(0, 0xffff_ffff),
  tos: fc.constantFrom({ value: 0xb8, mask: 0xfc }, { value: 0xb9, mask: 0xff }, { value: 1, mask: 2 }),
  flowLabel: fc.constantFrom(0, 0xf_ffff),
};

export const anyComponents = fc
  .subarray(Object.keys(values), { minLength: 1, maxLength: 4 })
  .chain((names) => fc.record(Object.fromEntries(names.map((name) => [name, values[name]])), { noNullPrototype: true }))
  .filter((components) => componentsSchema.safeParse(components).success) as fc.Arbitrary<Components>;

export const anyDirection = fc.constantFrom<Direction>('downlink', 'uplink');
export const anySpec = fc.record(
  { direction: fc.constantFrom('downlink', 'uplink', 'both'), components: anyComponents },
  { noNullPrototype: true },
);
