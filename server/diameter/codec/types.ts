import { isUtf8 } from 'node:buffer';
import ipaddr from 'ipaddr.js';
import type { AvpType } from './avp';

export const unsigned32: AvpType<number> = {
  blank: 0,
  length: 4,
  size: () => 4,
  write: (buffer, offset, value) => void buffer.writeUInt32BE(value, offset),
  read: (buffer, start) => buffer.readUInt32BE(start),
};

export const text: AvpType<string> = {
  // Decoders warn of an AVP with no data.
  blank: '?',
  size: (value) => Buffer.byteLength(value),
  write: (buffer, offset, value) => void buffer.write(value, offset),
  read(buffer, start, end) {
    const value = buffer.toString('utf8', start, end);
    return value.includes('\ufffd') && !isUtf8(buffer.subarray(start, end)) ? undefined : value;
  },
};

export const octets: AvpType<Buffer, Uint8Array> = {
  blank: Buffer.alloc(1),
  size: (value) => value.length,
  write: (buffer, offset, value) => buffer.set(value, offset),
  read: (buffer, start, end) => buffer.subarray(start, end),
};

/** An OctetString that in practice holds a name. Latin-1 keeps every byte, whatever it is. */
export const label: AvpType<string> = {
  blank: '?',
  size: (value) => value.length,
  write: (buffer, offset, value) => void buffer.write(value, offset, 'latin1'),
  read: (buffer, start, end) => buffer.toString('latin1', start, end),
};

function bytesOf(ip: string): number[] {
  return ipaddr.parse(ip).toByteArray();
}

function ipOf(bytes: Uint8Array): string | undefined {
  return bytes.length === 4 || bytes.length === 16 ? ipaddr.fromByteArray([...bytes]).toString() : undefined;
}

/** RFC 6733 4.3.1: an address family, 1 or 2, then the address. */
export const address: AvpType<string> = {
  blank: '0.0.0.0',
  size: (value) => (value.includes(':') ? 18 : 6),
  write: (buffer, offset, value) => buffer.set([0, value.includes(':') ? 2 : 1, ...bytesOf(value)], offset),
  read: (buffer, start, end) => ipOf(buffer.subarray(start + 2, end)),
};

/** Framed-IP-Address has no address family before it, though some stacks add one. */
export const bareIpv4: AvpType<string> = {
  blank: '0.0.0.0',
  size: () => 4,
  write: (buffer, offset, value) => buffer.set(bytesOf(value), offset),
  read: (buffer, start, end) =>
    end - start === 4 || end - start === 6 ? buffer.subarray(end - 4, end).join('.') : undefined,
};

/** RFC 3162 2.3: a reserved octet, the prefix length, then as many octets of the prefix as the sender likes. */
export const ipv6Prefix: AvpType<string> = {
  blank: '::/0',
  size: () => 18,
  write(buffer, offset, value) {
    const [ip, bits] = ipaddr.parseCIDR(value);
    buffer.set([0, bits, ...ip.toByteArray()], offset);
  },
  read(buffer, start, end) {
    const bits = buffer[start + 1] ?? Infinity;
    if (end - start < 2 || end - start > 18 || bits > 8 * (end - start - 2)) return undefined;
    const bytes = Buffer.alloc(16);
    buffer.copy(bytes, 0, start + 2, end);
    return `${ipOf(bytes) ?? ''}/${bits}`;
  },
};
