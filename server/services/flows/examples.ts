import type { Session } from '@/server/engine';
import { PROTOCOLS, type Components, type Direction, type PacketJson } from '@/server/filters';
import { mapFor, samplePacket, type UserPlane } from '@/server/flows';

export interface ExamplePacket {
  readonly label: string;
  readonly direction: Direction;
  readonly header: PacketJson;
}

const WEB: Components = { protocol: PROTOCOLS.TCP, remotePort: 80 };

/** Made-up packets to try: one for each of a session's filters, descriptors and map entries, and a plain one. */
export function examplesFor(plane: UserPlane, { id, ip }: Session): ExamplePacket[] {
  const { connection, templates, flows } = plane.of(id);
  if (connection && ip === undefined) return [];
  const example = (label: string, components: Components | undefined, direction: Direction): ExamplePacket[] => {
    const header = components && samplePacket(components, ip, direction);
    return header ? [{ label, direction, header }] : [];
  };
  const entries = (connection && mapFor(plane.rules, connection.dataNetwork)?.entries) ?? [];
  return [
    ...templates.flatMap(({ precedence, components, direction }) =>
      example(`Filter ${precedence}`, components, direction === 'uplink' ? direction : 'downlink'),
    ),
    ...flows.flatMap(({ policy, descriptors }) => descriptors.flatMap((each) => example(policy, each, 'downlink'))),
    ...entries.flatMap(({ policy, descriptor }) => example(policy, descriptor, 'uplink')),
    ...example('Web page', WEB, 'downlink'),
  ];
}
