import ipaddr from 'ipaddr.js';

/** Packets, written byte by byte from the standards, with none of the readers' code. */

export const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const be16 = (value: number) => Buffer.from([value >> 8, value & 0xff]);
export const be32 = (value: number) => Buffer.concat([be16(value >>> 16), be16(value & 0xffff)]);
const join = (...parts: Buffer[]) => Buffer.concat(parts);
const addressBytes = (address: string) => Buffer.from(ipaddr.parse(address).toByteArray());

export interface IpOptions {
  id?: number;
  ttl?: number;
  tos?: number;
  flowLabel?: number;
  /** IPv4 only, in bytes. */
  offset?: number;
  more?: boolean;
  options?: Buffer;
}

export function ip(source: string, destination: string, protocol: number, payload: Buffer, more: IpOptions = {}) {
  const { id = 0, ttl = 64, tos = 0, flowLabel = 0, offset = 0, options = hex('') } = more;
  const addresses = join(addressBytes(source), addressBytes(destination));
  if (source.includes(':')) {
    const first = be32(6 * 2 ** 28 + tos * 2 ** 20 + flowLabel);
    return join(first, be16(payload.length), Buffer.from([protocol, ttl]), addresses, payload);
  }
  const size = 20 + options.length;
  const header = join(
    Buffer.from([0x40 + size / 4, tos]),
    be16(size + payload.length),
    be16(id & 0xffff),
    be16((more.more ? 0x2000 : 0) + offset / 8),
    Buffer.from([ttl, protocol, 0, 0]),
    addresses,
    options,
  );
  let sum = 0;
  for (let at = 0; at < size; at += 2) sum += header.readUInt16BE(at);
  header.writeUInt16BE(0xffff - (sum % 0xffff), 10);
  return join(header, payload);
}

export const udpSegment = (from: number, to: number, data: Buffer = Buffer.alloc(12)) =>
  join(be16(from), be16(to), be16(8 + data.length), be16(0), data);
const tcpSegment = (from: number, to: number, sequence = 1, data: Buffer = hex('')) =>
  join(be16(from), be16(to), be32(sequence), be32(1), hex('5010 ffff 0000 0000'), data);

/** An end is "address port". */
function between(from: string, to: string, protocol: 6 | 17, options: IpOptions & { data?: Buffer }) {
  const [[source = '', sourcePort], [destination = '', destinationPort]] = [from.split(' '), to.split(' ')];
  const ports = [Number(sourcePort), Number(destinationPort)] as const;
  const segment = protocol === 6 ? tcpSegment(...ports, options.id, options.data) : udpSegment(...ports, options.data);
  return ip(source, destination, protocol, segment, options);
}
export const udp = (from: string, to: string, options: IpOptions & { data?: Buffer } = {}) =>
  between(from, to, 17, options);
export const tcp = (from: string, to: string, options: IpOptions & { data?: Buffer } = {}) =>
  between(from, to, 6, options);

export const etherType = (packet: Buffer) => be16(packet.readUInt8(0) >> 4 === 6 ? 0x86dd : 0x0800);
export const ethernet = (packet: Buffer, tags = '') =>
  join(hex('020000000002 020000000001'), hex(tags), etherType(packet), packet);

export const RADIO = '172.20.0.11';
export const GATEWAY = '172.20.0.1';

/** With a QFI, it has 5G's PDU session container. */
export function gtpMessage(packet: Buffer, teid: number, container?: { uplink: boolean; qfi: number; rqi?: boolean }) {
  const extension = container
    ? Buffer.from([0, 0, 0, 0x85, 1, container.uplink ? 0x10 : 0, container.qfi + (container.rqi ? 0x40 : 0), 0])
    : hex('');
  return join(hex(container ? '34ff' : '30ff'), be16(extension.length + packet.length), be32(teid), extension, packet);
}

export function tunnel(direction: 'up' | 'down', packet: Buffer, teid = 1, marks?: { qfi: number; rqi?: boolean }) {
  const [from, to] = direction === 'up' ? [RADIO, GATEWAY] : [GATEWAY, RADIO];
  const data = gtpMessage(packet, teid, marks && { ...marks, uplink: direction === 'up' });
  return udp(`${from} 2152`, `${to} 2152`, { data });
}
