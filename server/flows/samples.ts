import {
  formatAddress,
  hasPorts,
  matches,
  portRange,
  PROTOCOLS,
  readPrefix,
  toPacket,
  type Components,
  type Direction,
  type PacketJson,
  type Port,
} from '@/server/filters';

/** For what a descriptor leaves open: addresses kept for documentation, and ports that mean nothing. */
const STAND_INS = {
  4: { local: '10.45.0.2', remote: '192.0.2.200' },
  6: { local: '2001:db8:45::2', remote: '2001:db8::200' },
};
const [LOCAL_PORT, REMOTE_PORT] = [50_000, 9_000];

/** A packet of this UE's that a descriptor or filter matches. Undefined if they are of different IP versions. */
export function samplePacket(
  components: Components,
  ueAddress: string | undefined,
  direction: Direction,
): PacketJson | undefined {
  const { spi, tos, flowLabel, protocol = spi === undefined ? PROTOCOLS.UDP : PROTOCOLS.ESP } = components;
  const [local, remote] = [ueAddress ?? components.localAddress, components.remoteAddress].map((text) =>
    readPrefix(text ?? ''),
  );
  const version = local?.version ?? remote?.version ?? (flowLabel === undefined ? 4 : 6);
  if ((remote?.version ?? version) !== version || (version === 4 && flowLabel !== undefined)) return undefined;
  const end = (prefix: typeof local, standIn: string, port: Port): { address: string; port: number | undefined } => ({
    address: prefix ? formatAddress(hostIn(prefix)) : standIn,
    port: hasPorts(protocol) ? portRange(port).from : undefined,
  });
  const ends = [
    end(local, STAND_INS[version].local, components.localPort ?? LOCAL_PORT),
    end(remote, STAND_INS[version].remote, components.remotePort ?? REMOTE_PORT),
  ] as const;
  const [from, to] = direction === 'uplink' ? ends : [ends[1], ends[0]];
  const ports = { sourcePort: from.port, destinationPort: to.port };
  const header = { source: from.address, destination: to.address, protocol, ...ports, spi, tos: tos?.value, flowLabel };
  return matches(components, toPacket(header), direction) ? header : undefined;
}

function hostIn({ first, last }: { first: number | bigint; last: number | bigint }): number | bigint {
  if (first === last) return first;
  return typeof first === 'number' ? first + 1 : first + 1n;
}
