import ipaddr from 'ipaddr.js';
import { InputError } from '@/lib/input-error';

/** An unsigned 32-bit number for IPv4, a bigint for IPv6. */
export type Address = number | bigint;
export type IpVersion = 4 | 6;

export interface Prefix {
  readonly version: IpVersion;
  readonly length: number;
  readonly first: Address;
  readonly last: Address;
}

export const ADDRESS_BITS = { 4: 32, 6: 128 } as const;

export function versionOf(address: Address): IpVersion {
  return typeof address === 'number' ? 4 : 6;
}

/** Four octets or sixteen. */
export function addressFromOctets(octets: ArrayLike<number>): Address {
  const value = Array.from(octets).reduce((sum, octet) => (sum << 8n) | BigInt(octet), 0n);
  return octets.length === 4 ? Number(value) : value;
}

export function octetsOfAddress(address: Address): number[] {
  const length = ADDRESS_BITS[versionOf(address)] / 8;
  return Array.from({ length }, (_, index) => Number((BigInt(address) >> BigInt(8 * (length - 1 - index))) & 0xffn));
}

/** Undefined for anything but a whole address: the short and octal forms of IPv4 are more often slips than meant. */
export function readAddress(text: string): Address | undefined {
  const isAddress = ipaddr.IPv4.isValidFourPartDecimal(text) || (ipaddr.IPv6.isValid(text) && !text.includes('%'));
  return isAddress ? addressFromOctets(ipaddr.parse(text).toByteArray()) : undefined;
}

export function parseAddress(text: string): Address {
  const address = readAddress(text);
  if (address === undefined) throw new InputError(`"${text}" is not an IPv4 or IPv6 address.`);
  return address;
}

export function formatAddress(address: Address): string {
  const parsed = ipaddr.fromByteArray(octetsOfAddress(address));
  return parsed instanceof ipaddr.IPv6 ? parsed.toRFC5952String() : parsed.toString();
}

export function prefixAround(address: Address, length: number): Prefix {
  const version = versionOf(address);
  const hostBits = (1n << BigInt(ADDRESS_BITS[version] - length)) - 1n;
  const [first, last] = [BigInt(address) & ~hostBits, BigInt(address) | hostBits];
  return version === 4
    ? { version, length, first: Number(first), last: Number(last) }
    : { version, length, first, last };
}

/** An address alone is the prefix that holds only it. */
export function readPrefix(text: string): Prefix | undefined {
  const [, host = '', length] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = readAddress(host);
  if (address === undefined) return undefined;
  const bits = ADDRESS_BITS[versionOf(address)];
  return Number(length) > bits ? undefined : prefixAround(address, Number(length ?? bits));
}

export function parsePrefix(text: string): Prefix {
  const prefix = readPrefix(text);
  if (!prefix) throw new InputError(`"${text}" is not an IP address or prefix.`);
  return prefix;
}

export function formatPrefix({ version, length, first }: Prefix): string {
  return length === ADDRESS_BITS[version] ? formatAddress(first) : `${formatAddress(first)}/${length}`;
}

export function inPrefix(address: Address, { version, first, last }: Prefix): boolean {
  return versionOf(address) === version && address >= first && address <= last;
}
