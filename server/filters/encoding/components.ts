import { InputError } from '@/lib/input-error';
import {
  ADDRESS_BITS,
  addressFromOctets,
  formatPrefix,
  octetsOfAddress,
  parsePrefix,
  prefixAround,
} from '../schemas/address';
import type { ComponentName, Components, Port } from '../schemas/filter';
import { COMPONENT_WORDS } from '../schemas/words';
import { OctetReader, octetsOf } from './octets';

/** TS 24.008 table 10.5.162. */
const TYPE = {
  remoteIpv4: 0x10,
  localIpv4: 0x11,
  remoteIpv6Mask: 0x20,
  remoteIpv6: 0x21,
  localIpv6: 0x23,
  protocol: 0x30,
  localPort: 0x40,
  localPorts: 0x41,
  remotePort: 0x50,
  remotePorts: 0x51,
  spi: 0x60,
  tos: 0x70,
  flowLabel: 0x80,
} as const;

export function encodeComponents(components: Components): number[] {
  const { remoteAddress, localAddress, protocol, localPort, remotePort, spi, tos, flowLabel } = components;
  return [
    ...encodeAddress(remoteAddress, TYPE.remoteIpv4, TYPE.remoteIpv6),
    ...encodeAddress(localAddress, TYPE.localIpv4, TYPE.localIpv6),
    ...encodeNumber(protocol, TYPE.protocol, 1),
    ...encodePort(localPort, TYPE.localPort, TYPE.localPorts),
    ...encodePort(remotePort, TYPE.remotePort, TYPE.remotePorts),
    ...encodeNumber(spi, TYPE.spi, 4),
    ...(tos ? [TYPE.tos, tos.value, tos.mask] : []),
    ...encodeNumber(flowLabel, TYPE.flowLabel, 3),
  ];
}

function encodeNumber(value: number | undefined, type: number, count: number): number[] {
  return value === undefined ? [] : [type, ...octetsOf(value, count)];
}

function encodePort(port: Port | undefined, single: number, range: number): number[] {
  return typeof port === 'object'
    ? [range, ...octetsOf(port.from, 2), ...octetsOf(port.to, 2)]
    : encodeNumber(port, single, 2);
}

function encodeAddress(text: string | undefined, ipv4: number, ipv6: number): number[] {
  if (text === undefined) return [];
  const { version, first, length } = parsePrefix(text);
  if (version === 6) return [ipv6, ...octetsOfAddress(first), length];
  return [ipv4, ...octetsOfAddress(first), ...octetsOfAddress(prefixAround(0xffff_ffff, length).first)];
}

type Read = (reader: OctetReader, what: string) => Components[ComponentName];

const maskedAddress =
  (count: number): Read =>
  (reader, what) => {
    const address = addressFromOctets(reader.take(count, what));
    const mask = Array.from(reader.take(count, what), (octet) => octet.toString(2).padStart(8, '0')).join('');
    if (mask.includes('01')) throw new InputError(`The mask of ${what} has gaps. Only prefixes are supported.`);
    return formatPrefix(prefixAround(address, mask.lastIndexOf('1') + 1));
  };

const ipv6Prefix: Read = (reader, what) => {
  const address = addressFromOctets(reader.take(16, what));
  const length = reader.number(1, what);
  if (length > ADDRESS_BITS[6]) throw new InputError(`The prefix of ${what} is ${length} bits long, and IPv6 has 128.`);
  return formatPrefix(prefixAround(address, length));
};

const port: Read = (reader, what) => reader.number(2, what);
const ports: Read = (reader, what) => ({ from: reader.number(2, what), to: reader.number(2, what) });

const READERS: Partial<Record<number, readonly [ComponentName, Read]>> = {
  [TYPE.remoteIpv4]: ['remoteAddress', maskedAddress(4)],
  [TYPE.localIpv4]: ['localAddress', maskedAddress(4)],
  [TYPE.remoteIpv6Mask]: ['remoteAddress', maskedAddress(16)],
  [TYPE.remoteIpv6]: ['remoteAddress', ipv6Prefix],
  [TYPE.localIpv6]: ['localAddress', ipv6Prefix],
  [TYPE.protocol]: ['protocol', (reader, what) => reader.number(1, what)],
  [TYPE.localPort]: ['localPort', port],
  [TYPE.localPorts]: ['localPort', ports],
  [TYPE.remotePort]: ['remotePort', port],
  [TYPE.remotePorts]: ['remotePort', ports],
  [TYPE.spi]: ['spi', (reader, what) => reader.number(4, what)],
  [TYPE.tos]: ['tos', (reader, what) => ({ value: reader.number(1, what), mask: reader.number(1, what) })],
  [TYPE.flowLabel]: ['flowLabel', (reader, what) => reader.number(3, what) & 0xf_ffff],
};

/** Whether they may stand together is the caller's to check. */
export function decodeComponents(octets: Uint8Array, id: number): Partial<Record<ComponentName, unknown>> {
  const reader = new OctetReader(octets);
  const components: Partial<Record<ComponentName, unknown>> = {};
  while (reader.left > 0) {
    const type = reader.number(1, `filter ${id}`);
    const [name, read] = READERS[type] ?? [];
    if (!name || !read) throw new InputError(`Filter ${id} has a component of unknown type 0x${type.toString(16)}.`);
    if (name in components) throw new InputError(`Filter ${id} has more than one ${COMPONENT_WORDS[name]}.`);
    components[name] = read(reader, `the ${COMPONENT_WORDS[name]} of filter ${id}`);
  }
  return components;
}
