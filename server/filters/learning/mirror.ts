import { formatAddress, type Packet } from '../packet';
import { type ComponentName, type Components, pickComponents } from '../schemas/filter';
import type { LearningSettings } from '../schemas/learning';
import { hasPorts } from '../schemas/protocols';

/** The DSCP. The other two bits signal congestion, and change on the way. */
const DSCP_MASK = 0xfc;

/** The packet that would answer an uplink one, as far as the settings take it to be alike. */
export function replyTo(packet: Packet, { components }: LearningSettings): Packet {
  return {
    version: packet.version,
    source: packet.destination,
    destination: packet.source,
    protocol: packet.protocol,
    sourcePort: packet.destinationPort,
    destinationPort: packet.sourcePort,
    spi: components.includes('spi') ? packet.spi : undefined,
    tos: components.includes('tos') ? packet.tos : undefined,
    flowLabel: components.includes('flowLabel') ? packet.flowLabel : undefined,
  };
}

/** Undefined for a later fragment: without its ports it would teach a filter far wider than its flow. */
export function componentsOfReply(reply: Packet): Components | undefined {
  const isPorted = hasPorts(reply.protocol);
  if (isPorted && reply.sourcePort === undefined && reply.destinationPort === undefined) return undefined;
  return {
    protocol: reply.protocol,
    remoteAddress: formatAddress(reply.source),
    remotePort: isPorted ? reply.sourcePort : undefined,
    localPort: isPorted ? reply.destinationPort : undefined,
    spi: reply.spi,
    tos: reply.tos === undefined ? undefined : { value: reply.tos & DSCP_MASK, mask: DSCP_MASK },
    // A label of 0 means that the sender set none.
    flowLabel: reply.version === 6 && reply.flowLabel !== 0 ? reply.flowLabel : undefined,
  };
}

/** The chosen components, less those that the standard does not allow beside a flow label or an SPI. */
export function chosenComponents(all: Components, settings: LearningSettings): Components | undefined {
  const { flowLabel, spi } = pickComponents(all, settings.components);
  const barred: ComponentName[] = [];
  if (flowLabel !== undefined) barred.push('protocol', 'spi');
  if (flowLabel !== undefined || spi !== undefined) barred.push('remotePort', 'localPort');
  const chosen = pickComponents(
    all,
    settings.components.filter((name) => !barred.includes(name)),
  );
  return Object.keys(chosen).length > 0 ? chosen : undefined;
}
