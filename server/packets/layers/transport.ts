import type { Packet } from '@/server/filters/packet';
import { hasPorts, PROTOCOLS } from '@/server/filters/schemas/protocols';
import type { IpHeader } from './ip';

const { AH, ESP } = PROTOCOLS;

/** A later fragment has no ports or SPI of its own, so it takes those of `first`. */
export function packetOf(bytes: DataView, ip: IpHeader, first?: Packet): Packet {
  const { version, source, destination, protocol, tos, flowLabel, payload } = ip;
  const room = ip.fragmentOffset === 0 ? ip.end - payload : 0;
  const showsPorts = room >= 4 && hasPorts(protocol);
  const spiOffset = protocol === AH ? 4 : 0;
  const showsSpi = (protocol === ESP || protocol === AH) && room >= spiOffset + 4;
  return {
    version,
    source,
    destination,
    protocol: first?.protocol ?? protocol,
    sourcePort: showsPorts ? bytes.getUint16(payload) : first?.sourcePort,
    destinationPort: showsPorts ? bytes.getUint16(payload + 2) : first?.destinationPort,
    spi: showsSpi ? bytes.getUint32(payload + spiOffset) : first?.spi,
    tos,
    flowLabel,
  };
}
