import { type Direction, type Packet, PROTOCOLS, toPacket } from '@/server/filters';
import type { App } from '@/server/services/schemas/learning-story';
import { SECOND } from '../../model/agenda';
import { Random } from '../../model/random';

export const SECONDS = 120;
const PHONE = '10.45.0.2';
const HTTPS = 443;

export interface Sending {
  readonly ms: number;
  readonly app: App;
  readonly direction: Direction;
  readonly packet: Packet;
}

interface Connection {
  readonly app: App;
  readonly server: string;
  readonly protocol: number;
  readonly port: number;
  readonly from: number;
  readonly to: number;
  readonly repliesPerSecond: number;
  /** How long the far end talks before the phone first does. */
  readonly silentSeconds?: number;
}

/** When the work app opens each connection, and to which of its servers. */
const WORK = [
  [20, 1],
  [22, 1],
  [24, 1],
  [26, 1],
  [28, 2],
  [30, 3],
  [32, 4],
  [35, 5],
  [47, 1],
  [53, 6],
  [57, 7],
  [61, 8],
  [68, 9],
  [84, 2],
  [90, 3],
  [98, 2],
  [106, 4],
] as const;

function connections(random: Random): Connection[] {
  const call = { app: 'call', server: '192.0.2.10', protocol: PROTOCOLS.UDP, port: 6000, to: 64 } as const;
  const work = WORK.map(([from, server]): Connection => ({
    app: 'work',
    server: `198.51.100.${server}`,
    protocol: PROTOCOLS.TCP,
    port: HTTPS,
    from,
    to: SECONDS,
    repliesPerSecond: 0.7,
  }));
  // Web sites speak HTTPS over TCP, as the work app does, or over UDP.
  const pages = Array.from({ length: SECONDS / 2 }, (_, page): Connection => ({
    app: 'browsing',
    server: `203.0.113.${Math.ceil(random.between(0, 250))}`,
    protocol: random.chance(0.5) ? PROTOCOLS.TCP : PROTOCOLS.UDP,
    port: HTTPS,
    from: 2 * page,
    to: Math.min(SECONDS, 2 * page + random.between(3, 7)),
    repliesPerSecond: 1.5,
  }));
  return [{ ...call, from: 6, repliesPerSecond: 5, silentSeconds: 1 }, ...work, ...pages];
}

/** One phone's packets in both directions, in order of time. Far fewer than real apps send, so that each can be drawn. */
export function phoneTraffic(seed: number): Sending[] {
  const random = new Random(seed, 'learning');
  const sendings = connections(random).flatMap((connection, index) => {
    const { app, server, protocol, port, from, to, repliesPerSecond, silentSeconds = 0 } = connection;
    const ownPort = 50_000 + index;
    const packets = {
      uplink: toPacket({ source: PHONE, destination: server, protocol, sourcePort: ownPort, destinationPort: port }),
      downlink: toPacket({ source: server, destination: PHONE, protocol, sourcePort: port, destinationPort: ownPort }),
    };
    const stream = (direction: Direction, start: number, perSecond: number): Sending[] => {
      const sent: Sending[] = [];
      for (let second = start; second < to; second += random.between(0.5, 1.5) / perSecond)
        sent.push({ ms: Math.round(second * SECOND), app, direction, packet: packets[direction] });
      return sent;
    };
    return [...stream('uplink', from + silentSeconds, 0.5), ...stream('downlink', from + 0.05, repliesPerSecond)];
  });
  return sendings.sort((a, b) => a.ms - b.ms);
}
