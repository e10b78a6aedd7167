import { InputError, parseInput } from '@/lib/input-error';
import { inPrefix, readPrefix } from './address';
import {
  type Components,
  type Direction,
  EVERY_PACKET,
  type FilterSpec,
  filterSpecSchema,
  formatPort,
  pickComponents,
  type Port,
} from './filter';
import { protocolNamed } from './protocols';

export interface RuleEnd {
  /** An address, a prefix, `any`, or `assigned`, which means the UE. */
  readonly address: string;
  readonly port?: Port;
}

/** An IPFilterRule (RFC 6733 4.3.1), as far as TS 29.212 5.4.2 and TS 29.214 5.3.8 allow one. */
export interface Rule {
  readonly direction: Direction;
  readonly protocol?: number;
  readonly remote: RuleEnd;
  readonly local: RuleEnd;
}

const END = String.raw`(\S+)(?: (\d\S*))?`;
const RULE = new RegExp(String.raw`^(\S+) (in|out) (\S+) from ${END} to ${END}(?: (.+))?$`);
const EXAMPLE = 'permit out 17 from 192.0.2.1 6000 to assigned 5000';

/** Throws for what it cannot read: a rule must never become a filter that matches more than was meant. */
export function readRule(text: string, isUe: (address: string) => boolean = () => false): Rule {
  const tidied = text.replace(/[\s\0]+/g, ' ').trim();
  const [, action, way, protocol = '', source = '', sourcePort, target = '', targetPort, options] =
    RULE.exec(tidied.toLowerCase()) ?? [];
  if (!action) throw new InputError(`"${tidied}" is not a filter rule. One reads like "${EXAMPLE}".`);
  if (action !== 'permit') throw new InputError(`A filter rule must start with "permit", not "${action}".`);
  const [from, to] = [readEnd(source, sourcePort), readEnd(target, targetPort)];
  if (options) throw new InputError(`A filter rule cannot have options such as "${options}".`);

  // Some P-CSCFs put the UE at the other end than "in" and "out" call for. Where it can be seen, it decides.
  const [fromUe, toUe] = [source, target].map((address) => address === 'assigned' || isUe(address));
  const isUplink = fromUe === toUe ? way === 'in' : fromUe;
  const [remote, local] = isUplink ? [to, from] : [from, to];
  if (remote.address === 'assigned') throw new InputError('"assigned" means the UE, so it cannot be at both ends.');
  return { direction: isUplink ? 'uplink' : 'downlink', protocol: readProtocol(protocol), remote, local };
}

function readProtocol(word: string): number | undefined {
  if (word === 'ip') return undefined;
  const protocol = /^\d+$/.test(word) ? Number(word) : protocolNamed(word);
  if (protocol === undefined || protocol > 255)
    throw new InputError(`"${word}" is not a protocol. Give a number up to 255, or "ip" for any.`);
  return protocol;
}

function readEnd(address: string, port: string | undefined): RuleEnd {
  if (!isKeyword(address) && !readPrefix(address))
    throw new InputError(`"${address}" is not an IP address, a prefix, "any" or "assigned".`);
  return port === undefined ? { address } : { address, port: parsePort(port) };
}

export function parsePort(text: string): Port {
  const [, first, last] = /^(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  const [from, to] = [Number(first), Number(last ?? first)];
  if (!(from <= to && to <= 65_535))
    throw new InputError(`"${text}" is not one port up to 65535, or one range such as 5000-5010.`);
  return last === undefined ? from : { from, to };
}

function isKeyword(address: string): boolean {
  return address === 'any' || address === 'assigned';
}

export function writeRule({ direction, protocol, remote, local }: Rule): string {
  const end = ({ address, port }: RuleEnd): string => (port === undefined ? address : `${address} ${formatPort(port)}`);
  const [way, from, to] = direction === 'uplink' ? ['in', local, remote] : ['out', remote, local];
  return `permit ${way} ${protocol ?? 'ip'} from ${end(from)} to ${end(to)}`;
}

/** Tells whether a rule's address is within one of a UE's addresses or prefixes. */
export function isAmong(ueAddresses: readonly (string | undefined)[]): (address: string) => boolean {
  const prefixes = ueAddresses.flatMap((text) => readPrefix(text ?? '') ?? []);
  return (address) => {
    const host = readPrefix(address.replace(/\/.*/, ''));
    return host !== undefined && prefixes.some((prefix) => inPrefix(host.first, prefix));
  };
}

/** The filter that a rule's text means. The UE's addresses, where known, tell which end is the local one. */
export function parseRule(text: string, ueAddresses: readonly (string | undefined)[] = []): FilterSpec {
  const { direction, protocol, remote, local } = readRule(text, isAmong(ueAddresses));
  const components = pickComponents({
    protocol,
    remoteAddress: isKeyword(remote.address) ? undefined : remote.address,
    remotePort: remote.port,
    localAddress: isKeyword(local.address) ? undefined : local.address,
    localPort: local.port,
  });
  return parseInput(filterSpecSchema, {
    direction,
    components: Object.keys(components).length > 0 ? components : EVERY_PACKET,
  });
}

/** A rule for each of the filter's directions. None if it has an SPI, traffic class or flow label: text cannot say those. */
export function printRules({ direction, components }: FilterSpec): string[] {
  if (!fitsText(components)) return [];
  const { protocol, remoteAddress = 'any', remotePort, localAddress = 'assigned', localPort } = components;
  const ends = {
    remote: { address: remoteAddress, port: remotePort },
    local: { address: localAddress, port: localPort },
  };
  const directions = direction === 'both' ? (['downlink', 'uplink'] as const) : [direction];
  return directions.map((each) => writeRule({ direction: each, protocol, ...ends }));
}

function fitsText({ spi, tos, flowLabel }: Components): boolean {
  return spi === undefined && flowLabel === undefined && !tos?.mask;
}
