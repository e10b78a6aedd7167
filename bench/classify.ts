import {
  addFilters,
  compile,
  type Components,
  type Direction,
  MAX_FILTERS_PER_TFT,
  type Packet,
  type PacketJson,
  PROTOCOLS,
  type Templates,
  toPacket,
} from '@/server/filters';
import { Random } from '@/server/simulator/model/random';
import type { Figure } from './figure';

const BEARERS = [6, 7, 8, 9];
const FILTERS = BEARERS.length * MAX_FILTERS_PER_TFT;
const DISTINCT_PACKETS = 100_000;
const ROUNDS = 50;

/** A downlink packet of the session's nth flow. Half are IPv6; half are HTTPS, whose filters differ late. */
function flowOf(index: number): PacketJson {
  const [isIpv6, isHttps] = [index % 2 === 0, index % 4 < 2];
  return {
    source: isIpv6 ? `2001:db8:${index}::1` : `198.18.${index}.1`,
    destination: isIpv6 ? '2001:db8:ffff::2' : '10.45.0.2',
    protocol: isHttps ? PROTOCOLS.TCP : PROTOCOLS.UDP,
    sourcePort: isHttps ? 443 : 6000 + 2 * index,
    destinationPort: 40_000 + index,
  };
}

/** Whole flows, servers, and prefixes with a range of ports, in turn. */
function componentsOf(index: number): Components {
  const { source, destination, protocol, sourcePort = 0, destinationPort } = flowOf(index);
  const server = { protocol, remoteAddress: source, remotePort: sourcePort };
  if (index % 3 === 0) return { ...server, localAddress: destination, localPort: destinationPort };
  if (index % 3 === 1) return server;
  const remoteAddress = `${source}/${source.includes(':') ? 48 : 24}`;
  return { protocol, remoteAddress, remotePort: { from: sourcePort, to: sourcePort + 1 } };
}

function fullSession(): Templates {
  return BEARERS.reduce<Templates>((templates, bearer, place) => {
    const filters = Array.from({ length: MAX_FILTERS_PER_TFT }, (_, slot) => ({
      direction: 'both' as const,
      components: componentsOf(place * MAX_FILTERS_PER_TFT + slot),
    }));
    return addFilters(templates, { bearer, origin: 'written', filters });
  }, []);
}

/** Of flows from `first` up to `end`. Only those below FILTERS have a filter. */
function traffic(first: number, end: number): { packet: Packet; direction: Direction }[] {
  const random = new Random('classify', first);
  return Array.from({ length: DISTINCT_PACKETS }, () => {
    const down = flowOf(Math.floor(random.between(first, end)));
    if (random.chance(0.7)) return { packet: toPacket(down), direction: 'downlink' };
    const { source, destination, sourcePort, destinationPort } = down;
    const up = {
      ...down,
      source: destination,
      destination: source,
      sourcePort: destinationPort,
      destinationPort: sourcePort,
    };
    return { packet: toPacket(up), direction: 'uplink' };
  });
}

/** Times matching alone, against four full templates: the packets are parsed beforehand. */
export function benchClassify(): Promise<Figure[]> {
  const classify = compile(fullSession());
  const measure = (name: string, packets: ReturnType<typeof traffic>): Figure[] => {
    let matched = 0;
    const cpuBefore = process.cpuUsage();
    const startedMs = performance.now();
    for (let round = 0; round < ROUNDS; round++)
      for (const { packet, direction } of packets) if (classify(packet, direction)) matched += 1;
    const [count, seconds] = [ROUNDS * packets.length, (performance.now() - startedMs) / 1_000];
    const { user, system } = process.cpuUsage(cpuBefore);
    return [
      { name, value: Math.round(count / seconds), unit: 'packets/s', aim: 'at least 1,000,000' },
      { name: `${name}, by CPU time`, value: Math.round((1_000_000 * count) / (user + system)), unit: 'packets/s' },
      { name: `${name}: matched`, value: (100 * matched) / count, unit: '%' },
    ];
  };
  return Promise.resolve([
    ...measure(`Classifying by ${FILTERS} filters`, traffic(0, 1.25 * FILTERS)),
    ...measure(`Classifying past all ${FILTERS} filters`, traffic(FILTERS, 2 * FILTERS)),
  ]);
}
