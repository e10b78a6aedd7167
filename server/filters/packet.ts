import { type Address, formatAddress, type IpVersion, parseAddress, versionOf } from './schemas/address';
import type { PacketJson } from './schemas/packet';

export { type Address, formatAddress } from './schemas/address';

/** Every field is always there, in this order, so that all packets share one shape and matching stays fast. */
export interface Packet {
  readonly version: IpVersion;
  readonly source: Address;
  readonly destination: Address;
  readonly protocol: number;
  readonly sourcePort: number | undefined;
  readonly destinationPort: number | undefined;
  readonly spi: number | undefined;
  readonly tos: number | undefined;
  readonly flowLabel: number | undefined;
}

export function toPacket(json: PacketJson): Packet {
  const source = parseAddress(json.source);
  return {
    version: versionOf(source),
    source,
    destination: parseAddress(json.destination),
    protocol: json.protocol,
    sourcePort: json.sourcePort,
    destinationPort: json.destinationPort,
    spi: json.spi,
    tos: json.tos,
    flowLabel: json.flowLabel,
  };
}

export function toPacketJson({ version: _, source, destination, ...rest }: Packet): PacketJson {
  return { source: formatAddress(source), destination: formatAddress(destination), ...rest };
}
