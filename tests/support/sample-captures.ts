import { LINK, pcap, pcapng, type Timed } from './capture-files';
import { be32, ethernet, ip, tcp, tunnel, udp } from './packets';

/** The files of examples/captures. `npx tsx scripts/sample-captures.ts` writes them. */

export const PHONE = '10.45.0.2';
export const TABLET = '2001:db8:45::3';

interface Flow {
  readonly atMs: number;
  readonly protocol: 'udp' | 'tcp' | 'esp';
  /** "address port", both. */
  readonly local: string;
  readonly remote: string;
  readonly up: number;
  readonly down: number;
  /** Downlink packets that come before the first uplink one. */
  readonly early?: number;
}

function packetsOf({ atMs, protocol, local, remote, up, down, early = 0 }: Flow) {
  const make = (direction: 'up' | 'down', count: number, startMs: number, gapMs: number) =>
    Array.from({ length: count }, (_, index) => {
      const [from, to] = direction === 'up' ? [local, remote] : [remote, local];
      const ms = startMs + index * gapMs;
      const data = Buffer.concat([be32(ms), Buffer.alloc(8)]);
      const packet =
        protocol === 'esp'
          ? ip(from, to, 50, Buffer.concat([be32(direction === 'up' ? 0x1001 : 0x2002), be32(index + 1), data]))
          : { udp, tcp }[protocol](from, to, { id: 1 + index * data.length, data });
      return { ms, direction, packet };
    });
  return [
    ...make('down', early, atMs - 20 * early, 20),
    ...make('up', up, atMs, 60),
    ...make('down', down, atMs + 24, 20),
  ];
}

const phone = (atMs: number, protocol: Flow['protocol'], port: number, remote: string, up: number, down: number) => ({
  atMs,
  protocol,
  local: protocol === 'esp' ? PHONE : `${PHONE} ${port}`,
  remote,
  up,
  down,
});

/** Seventeen flows for eight slots, so that each kind of merge is called for, and at last none is left. */
export const PHONE_FLOWS: Flow[] = [
  phone(0, 'udp', 40_001, '198.51.100.53 53', 1, 1),
  phone(80, 'tcp', 50_001, '203.0.113.10 443', 4, 14),
  phone(900, 'udp', 40_002, '198.51.100.53 53', 1, 1),
  phone(1_000, 'tcp', 50_002, '203.0.113.10 443', 3, 9),
  phone(1_150, 'tcp', 50_003, '203.0.113.10 443', 3, 11),
  { ...phone(2_600, 'udp', 5_004, '192.0.2.20 6000', 12, 30), early: 3 },
  phone(2_750, 'udp', 5_004, '192.0.2.20 6002', 6, 18),
  phone(4_100, 'tcp', 50_004, '203.0.113.77 443', 2, 6),
  phone(5_300, 'udp', 123, '192.0.2.123 123', 1, 1),
  phone(6_400, 'udp', 3_074, '198.51.100.7 41000', 4, 8),
  phone(6_900, 'udp', 3_074, '198.51.100.8 42000', 4, 8),
  phone(8_200, 'tcp', 50_005, '203.0.113.99 443', 2, 7),
  phone(9_500, 'tcp', 50_006, '203.0.113.25 993', 3, 5),
  phone(10_300, 'esp', 0, '192.0.2.50', 4, 10),
  phone(11_700, 'udp', 3_074, '198.51.100.9 43000', 4, 8),
  phone(12_400, 'tcp', 50_007, '192.0.2.22 22', 3, 4),
  phone(13_600, 'udp', 40_003, '198.51.100.83 5683', 3, 6),
];

const TABLET_FLOWS: Flow[] = [
  { atMs: 3_000, protocol: 'udp', local: `${TABLET} 41000`, remote: '2001:db8:1::53 53', up: 1, down: 1 },
  { atMs: 3_100, protocol: 'tcp', local: `${TABLET} 51000`, remote: '2001:db8:2::80 443', up: 6, down: 24 },
];

const inOrder = (frames: Timed[]) => frames.sort(([a], [b]) => a - b);

function busyPhone() {
  const frames = [PHONE_FLOWS, TABLET_FLOWS].flatMap((flows, ue) =>
    flows.flatMap(packetsOf).map(({ ms, direction, packet }): Timed => {
      const teid = 2 * ue + (direction === 'up' ? 1 : 2);
      return [ms, ethernet(tunnel(direction, packet, teid, { qfi: 9 }))];
    }),
  );
  return pcapng(inOrder(frames), LINK.ethernet);
}

function voiceCall() {
  const flows = [phone(0, 'udp', 5_060, '192.0.2.5 5060', 2, 3), phone(400, 'udp', 5_004, '192.0.2.20 6000', 10, 25)];
  const frames = flows.flatMap(packetsOf).map(({ ms, packet }): Timed => [ms, ethernet(packet)]);
  return pcap(inOrder(frames), { linkType: LINK.ethernet });
}

export const SAMPLE_CAPTURES = { 'busy-phone.pcapng': busyPhone, 'voice-call.pcap': voiceCall };
