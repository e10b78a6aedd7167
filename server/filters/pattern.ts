import type { Packet } from './packet';
import { ADDRESS_BITS, inPrefix, parsePrefix, type Prefix } from './schemas/address';
import { type ComponentName, type Components, type Direction, type Port, portRange } from './schemas/filter';

/** Stands for a port that a packet lacks. Only the range of a filter that names no port reaches down to it. */
const NO_PORT = -1;
const ANY_PORT = { from: NO_PORT, to: 65_535 };

/** A filter's components as numbers, all in one shape. */
export interface Pattern {
  readonly protocol: number | undefined;
  readonly remote: Prefix | undefined;
  readonly remoteFrom: number;
  readonly remoteTo: number;
  readonly local: Prefix | undefined;
  readonly localFrom: number;
  readonly localTo: number;
  readonly spi: number | undefined;
  readonly tos: number;
  readonly tosMask: number;
  readonly flowLabel: number | undefined;
}

const patterns = new WeakMap<Components, Pattern>();

export function patternOf(components: Components): Pattern {
  const known = patterns.get(components);
  if (known) return known;
  const { protocol, remoteAddress, localAddress, spi, tos = { value: 0, mask: 0 }, flowLabel } = components;
  const rangeOf = (port: Port | undefined): typeof ANY_PORT => (port === undefined ? ANY_PORT : portRange(port));
  const [remotePorts, localPorts] = [rangeOf(components.remotePort), rangeOf(components.localPort)];
  const pattern = {
    protocol,
    remote: remoteAddress === undefined ? undefined : parsePrefix(remoteAddress),
    remoteFrom: remotePorts.from,
    remoteTo: remotePorts.to,
    local: localAddress === undefined ? undefined : parsePrefix(localAddress),
    localFrom: localPorts.from,
    localTo: localPorts.to,
    spi,
    tos: tos.value & tos.mask,
    tosMask: tos.mask,
    flowLabel,
  };
  patterns.set(components, pattern);
  return pattern;
}

/** The first component that the packet does not fit; undefined if it matches. The cheap comparisons come first. */
export function mismatch(pattern: Pattern, packet: Packet, direction: Direction): ComponentName | undefined {
  if (pattern.protocol !== undefined && pattern.protocol !== packet.protocol) return 'protocol';
  const isUplink = direction === 'uplink';
  const remotePort = (isUplink ? packet.destinationPort : packet.sourcePort) ?? NO_PORT;
  if (remotePort < pattern.remoteFrom || remotePort > pattern.remoteTo) return 'remotePort';
  const localPort = (isUplink ? packet.sourcePort : packet.destinationPort) ?? NO_PORT;
  if (localPort < pattern.localFrom || localPort > pattern.localTo) return 'localPort';
  if (pattern.remote && !inPrefix(isUplink ? packet.destination : packet.source, pattern.remote))
    return 'remoteAddress';
  if (pattern.local && !inPrefix(isUplink ? packet.source : packet.destination, pattern.local)) return 'localAddress';
  if (pattern.spi !== undefined && pattern.spi !== packet.spi) return 'spi';
  if (((packet.tos ?? 0) & pattern.tosMask) !== pattern.tos) return 'tos';
  if (pattern.flowLabel !== undefined && pattern.flowLabel !== packet.flowLabel) return 'flowLabel';
  return undefined;
}

/** For a packet descriptor outside any template. */
export function matches(components: Components, packet: Packet, direction: Direction): boolean {
  return mismatch(patternOf(components), packet, direction) === undefined;
}

/** How many bits of a header the filter pins down. An address counts alike in both IP versions. */
export function narrowness(components: Components): number {
  const { protocol, remote, remoteFrom, remoteTo, local, localFrom, localTo, spi, tosMask, flowLabel } =
    patternOf(components);
  const ofValue = (value: number | undefined, bits: number): number => (value === undefined ? 0 : bits);
  const ofPorts = (from: number, to: number): number => Math.log2((ANY_PORT.to - NO_PORT + 1) / (to - from + 1));
  const ofPrefix = (prefix: Prefix | undefined): number =>
    prefix ? 1 + (31 * prefix.length) / ADDRESS_BITS[prefix.version] : 0;
  return (
    ofValue(protocol, 8) +
    (ofPrefix(remote) + ofPrefix(local)) +
    (ofPorts(remoteFrom, remoteTo) + ofPorts(localFrom, localTo)) +
    ofValue(spi, 32) +
    tosMask.toString(2).replaceAll('0', '').length +
    ofValue(flowLabel, 20)
  );
}
