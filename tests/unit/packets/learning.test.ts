import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { WITHIN_PACKETS } from '@/server/packets/repeats';
import { MOST_UES } from '@/server/services/schemas/captures';
import { unlistedMisses, unlistedSteps } from '@/server/services/schemas/capture-report';
import { blocks, everyMs, LINK, microseconds, pcap, type Timed } from '../../support/capture-files';
import { learnFrom, REAL_CAPTURES } from '../../support/captures';
import { be32, GATEWAY, ip, tcp, tunnel, udp } from '../../support/packets';
import { PHONE, PHONE_FLOWS, SAMPLE_CAPTURES, TABLET } from '../../support/sample-captures';

const UE = '10.45.0.2';
const range = (count: number) => Array.from({ length: count }, (_, index) => index);
const capture = (...packets: Buffer[]) => pcap(everyMs(packets));
const up = (port: number, options = {}) => udp(`${UE} 5000`, `192.0.2.1 ${port}`, options);
const down = (port: number, options = {}) => udp(`192.0.2.1 ${port}`, `${UE} 5000`, options);

describe('finding UEs', () => {
  const [A, B, C] = ['10.0.0.1 5000', '10.0.0.2 5000', '10.0.0.3 5000'];
  // In each but the last, the UE is not the one that speaks first.
  test.for([
    ['marked', [tunnel('down', udp(B, '192.0.2.1 80'), 1, { qfi: 9 })], ['192.0.2.1 marked']],
    ['notTunnelEnd', [tunnel('down', udp(`${GATEWAY} 5000`, A))], ['10.0.0.1 notTunnelEnd']],
    ['private', [udp('8.8.8.8 5000', '100.64.0.1 80')], ['100.64.0.1 private']],
    ['ownsTunnel', [tunnel('down', udp(B, A)), tunnel('down', udp(C, A))], ['10.0.0.1 ownsTunnel']],
    ['client', [tcp('2001:db8::1 443', '2001:db8::2 50000')], ['2001:db8::2 client']],
    ['sharesFarEnd', [udp(B, C), udp('10.0.0.2 53', A)], ['10.0.0.3 sharesFarEnd', '10.0.0.1 client']],
    ['spokeFirst', [udp(B, A), udp(A, B)], ['10.0.0.2 spokeFirst']],
  ] as const)('%s', async ([, packets, expected]) => {
    const { ues } = await learnFrom(capture(...packets));
    expect(ues.map(({ address, foundBy }) => `${address} ${foundBy}`).sort()).toEqual([...expected].sort());
  });

  test('where there are tunnels, hosts outside them are no UEs', async () => {
    const { ues } = await learnFrom(capture(udp(A, '8.8.8.8 53'), tunnel('up', up(1)), udp(B, '8.8.8.8 53')));
    expect(ues.map(({ address }) => address)).toEqual([UE]);
  });

  test('multicast, link-local and unspecified addresses make none, and it says so', async () => {
    const noise = [
      udp('0.0.0.0 68', '255.255.255.255 67'),
      udp(A, '224.0.0.251 5353'),
      udp('fe80::1 5000', 'fe80::2 53'),
    ];
    expect(await learnFrom(capture(...noise))).toMatchObject({ ues: [], warnings: [expect.stringMatching(/^No UE/)] });
  });

  test('named ones are taken as they are, once each, and an absent one is warned of', async () => {
    const { ues, warnings } = await learnFrom(capture(up(1)), { ue: '192.0.2.1, 2001:DB8:0::1 2001:db8::1' });
    expect(ues).toMatchObject([
      { address: '192.0.2.1', foundBy: 'given', uplinkPackets: 0, downlinkPackets: 1 },
      { address: '2001:db8::1', filters: [], tft: [] },
    ]);
    expect(warnings).toEqual(['No packet is from or to 2001:db8::1.']);
  });

  test('of too many, the busiest are followed', async () => {
    const packets = range(MOST_UES + 1).map((n) => udp(`10.1.${n >> 8}.${n & 255} 5000`, '8.8.8.8 53'));
    const { ues, warnings } = await learnFrom(capture(...packets, ...packets.slice(-1)));
    expect([ues.length, ues[0]?.address]).toEqual([MOST_UES, '10.1.3.232']);
    expect(warnings).toEqual(['Of 1,001 UEs, only the busiest 1,000 were followed.']);
  });
});

describe('a packet seen twice', () => {
  const count = async (file: Buffer, query = {}) => {
    const { ues, repeats } = await learnFrom(file, { ue: UE, ...query });
    return { counted: ues[0]?.uplinkPackets, repeats };
  };
  const onInterfaces = (...seen: [index: number, ms: number][]) => {
    const write = blocks();
    const packets = seen.map(([index, ms]) => write.packet(index, microseconds(ms), up(1)));
    return Buffer.concat([write.section(), write.interface(LINK.raw), write.interface(LINK.raw), ...packets]);
  };

  test.for([
    ['on two interfaces', onInterfaces([0, 5], [1, 4]), 1, 1],
    ['in two tunnels', capture(tunnel('up', up(1), 1), tunnel('up', up(1), 2)), 1, 1],
    ['in a tunnel, then routed and marked', capture(tunnel('up', up(1)), up(1, { ttl: 63, tos: 0xb8 })), 1, 1],
    ['at one place, so sent again', onInterfaces([0, 0], [0, 1]), 2, 0],
    ['sent again, and each seen at two places', onInterfaces([0, 0], [1, 1], [0, 2], [1, 3]), 2, 2],
    ['over a second apart', onInterfaces([0, 0], [1, 1_001]), 2, 0],
    ['but with another id', capture(tunnel('up', up(1)), up(1, { id: 1 })), 2, 0],
    ['but with other data', capture(tunnel('up', up(1, { data: be32(1) })), up(1, { data: be32(2) })), 2, 0],
  ] as const)('%s', async ([, file, counted, repeats]) => {
    expect(await count(file)).toEqual({ counted, repeats });
    expect(await count(file, { countRepeats: 'true' })).toEqual({ counted: counted + repeats, repeats: 0 });
  });

  test('is known across as many others as are remembered, and no more', async () => {
    const header = capture();
    const record = (n: number, ttl = 64) => capture(up(1, { data: be32(n), ttl })).subarray(header.length);
    const model = record(0);
    const others = range(WITHIN_PACKETS + 1).map((n) => Buffer.concat([model.subarray(0, -4), be32(n)]));
    const file = Buffer.concat([header, ...others, record(1, 63), record(0, 63)]);
    expect(await count(file)).toEqual({ counted: WITHIN_PACKETS + 2, repeats: 1 });
  });
});

describe('learning', () => {
  const only = async (file: Buffer, query = {}) => (await learnFrom(file, { ue: UE, ...query })).ues[0]!;

  test('the downlink is judged by the filters as they stood', async () => {
    const ue = await only(capture(down(1), up(1), down(1), down(2), down(2)));
    expect(ue).toMatchObject({ uplinkPackets: 1, downlinkPackets: 4, downlinkMatched: 1, filters: [{ caught: 1 }] });
    expect(ue.missed).toMatchObject([
      { packet: { sourcePort: 2 }, packets: 2, firstFrame: 4, learntLater: false },
      { packet: { sourcePort: 1 }, packets: 1, firstFrame: 1, learntLater: true },
    ]);
    // Create one filter: downlink, id 0, precedence 255, 17 octets; address and mask, UDP, local port, remote port.
    expect(ue.tft).toEqual(['21 10 ff 11 10 c0 00 02 01 ff ff ff ff 30 11 40 13 88 50 00 01']);
  });

  test('uplink to 20 remote ports never takes more than the slots, and the merge is visible', async () => {
    const ue = await only(capture(...range(20).flatMap((port) => [up(port), down(port)])), { maxFilters: '4' });
    expect(ue.steps.map(({ change, slotsUsed }) => `${change.kind} ${slotsUsed}`).join()).toBe(
      'added 1,added 2,added 3,added 4,merged 1',
    );
    expect(ue.filters).toMatchObject([{ merged: true, caught: 20 }]);
    expect(ue.filters[0]?.components).toEqual({ protocol: 17, remoteAddress: '192.0.2.1', localPort: 5_000 });
  });

  test('an idle filter expires, and either direction keeps it alive', async () => {
    const frames: Timed[] = [0, 8_000, 16_000, 26_000].map((ms) => [ms, ms === 0 ? up(1) : down(1)]);
    const ue = await only(pcap(frames), { idleSeconds: '10' });
    expect(ue).toMatchObject({ downlinkPackets: 3, downlinkMatched: 2, filters: [] });
    expect(ue.steps[1]).toMatchObject({ atMs: 26_000, frame: 4, slotsUsed: 0, change: { kind: 'expired' } });
  });

  test('a flow without room is told of once, and is learnt when there is room', async () => {
    const other = tcp(`${UE} 6000`, '192.0.2.9 443');
    const frames: Timed[] = [0, 1, 2, 3, 20_000].map((ms) => [ms, ms === 0 ? up(1) : other]);
    const { steps } = await only(pcap(frames), { maxFilters: '1', idleSeconds: '10' });
    expect(steps.map(({ change }) => change.kind)).toEqual(['added', 'full', 'expired', 'added']);
  });

  test('a fragment without its first teaches nothing', async () => {
    expect((await only(capture(ip(UE, '192.0.2.1', 17, Buffer.alloc(8), { offset: 8 })))).filters).toEqual([]);
  });

  test('replies in ESP are caught unless the SPI is mirrored', async () => {
    const file = capture(ip(UE, '192.0.2.1', 50, be32(1)), ip('192.0.2.1', UE, 50, be32(2)));
    expect((await only(file)).downlinkMatched).toBe(1);
    expect((await only(file, { components: 'protocol,spi' })).downlinkMatched).toBe(0);
  });

  test('steps and misses beyond those listed are still counted', async () => {
    const packets = range(600).flatMap((n) => [udp(`${UE} ${n}`, `192.0.2.1 ${n}`), tcp(`192.0.2.1 ${n}`, `${UE} 1`)]);
    const ue = await only(capture(...packets), { maxFilters: '1' });
    expect([ue.steps.length, unlistedSteps(ue), ue.missed.length, unlistedMisses(ue)]).toEqual([500, 100, 20, 580]);
  });
});

describe('the samples', () => {
  test.for(Object.entries(SAMPLE_CAPTURES))('%s is what its script makes', ([name, make]) => {
    expect(readFileSync(`examples/captures/${name}`).equals(make())).toBe(true);
  });

  test('the busy phone calls for each kind of merge', async () => {
    const file = SAMPLE_CAPTURES['busy-phone.pcapng']();
    const [phone, tablet] = (await learnFrom(file)).ues;
    const downlink = PHONE_FLOWS.reduce((sum, { down, early = 0 }) => sum + down + early, 0);
    // It misses the call's 3 early packets, and the 6 of the last flow.
    expect(phone).toMatchObject({
      address: PHONE,
      downlinkPackets: downlink,
      downlinkMatched: downlink - 9,
      qfis: [9],
    });
    expect(tablet).toMatchObject({ address: TABLET, downlinkPackets: 25, downlinkMatched: 25 });
    expect(new Set(phone?.steps.flatMap(({ change }) => (change.kind === 'merged' ? change.kept : [])))).toEqual(
      new Set(['remoteAddressAndRemotePort', 'remoteAddressAndLocalPort', 'remotePort', 'localPort']),
    );
    expect((await learnFrom(file, { protocolOnly: 'true' })).ues[0]?.downlinkMatched).toBe(downlink - 3);
  });
});

// The counts are tshark's. It has 15 more IP frames for Magma: the second halves of fragmented tunnel packets.
describe.skipIf(!existsSync(REAL_CAPTURES))(`real captures (skipped without ${REAL_CAPTURES})`, () => {
  const real = (name: string, query = {}) => learnFrom(readFileSync(`${REAL_CAPTURES}/${name}`), query);

  test.for([
    ['magma_gx_gy_combined_03.pcapng', 291, 283 - 15, 20],
    ['open5gs_ipsec_reg_gxrx.pcapng', 10, 10, 0],
    ['open5gs_volte_gtpu.pcapng', 216, 216, 216],
    ['open5gs_volte_gxrx.pcapng', 8, 8, 0],
    ['tcpdump_02-sunrise-sunset-esp.pcap', 8, 8, 0],
    ['tcpdump_LINKTYPE_RAW_ipv6.pcap', 1, 1, 0],
    ['tcpdump_dns_udp.pcap', 2, 2, 0],
    ['tcpdump_ipv6-routing-header.pcap', 4, 4, 0],
    ['zeek_ip6_esp.pcap', 121, 121, 0],
  ] as const)('%s', async ([name, frames, packets, tunnelled]) => {
    expect(await real(name)).toMatchObject({ frames, packets, tunnelled, warnings: [] });
  });

  test('in the VoLTE call each UE learns one UDP filter, and each packet counts once', async () => {
    const { ues, repeats } = await real('open5gs_volte_gtpu.pcapng');
    const media = { protocol: 17, remoteAddress: '10.4.128.21' };
    expect(ues.map(({ address, filters }) => [address, ...filters.map(({ components }) => components)])).toEqual([
      ['192.168.101.2', { ...media, remotePort: 31_226, localPort: 50_056 }],
      ['192.168.101.3', { ...media, remotePort: 31_238, localPort: 50_016 }],
    ]);
    expect(repeats).toBe(216 / 2);
  });

  test("Magma's UE learns its four flows", async () => {
    const { ues } = await real('magma_gx_gy_combined_03.pcapng');
    expect(ues).toMatchObject([{ address: '172.17.241.255', uplinkPackets: 20, slotsUsed: 4 }]);
  });
});
