import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '@/lib/input-error';
import { FRAGMENTED_PACKETS_KEPT } from '@/server/packets/layers/fragments';
import { blocks, everyMs, LINK, pcap, pcapng } from '../../support/capture-files';
import { SECTIONS_SAY, sectionsCapture, ZOO, zooCapture } from '../../support/capture-zoo';
import { learnFrom, read } from '../../support/captures';
import { ethernet, GATEWAY, gtpMessage, hex, ip, RADIO, tunnel, udp, udpSegment } from '../../support/packets';

const join = (...parts: Buffer[]) => Buffer.concat(parts);
const PACKET = udp('10.45.0.2 5000', '192.0.2.1 6000');
const SAYS = '17 10.45.0.2 5000 192.0.2.1 6000';
const inChunks = (file: Buffer, size: number) =>
  Array.from({ length: Math.ceil(file.length / size) }, (_, index) => file.subarray(index * size, (index + 1) * size));
const readRaw = (...packets: Buffer[]) => read(pcap(everyMs(packets)));

describe('files', () => {
  test.for([{}, { bigEndian: true }, { nano: true }, { bigEndian: true, nano: true }])('pcap %o', async (options) => {
    const { says, sightings, format } = await read(pcap(everyMs([PACKET, PACKET], 1_250.5), options));
    expect({ format, says }).toEqual({ format: 'pcap', says: [SAYS, SAYS] });
    expect(sightings.map(({ at }) => at)).toEqual([0, 1_250.5]);
  });

  test.for([1, 7, 64, 10_000])('pcapng with sections, interfaces and resolutions, in chunks of %i', async (size) => {
    const { says, sightings, warnings } = await read(inChunks(sectionsCapture(), size));
    expect({ says, warnings }).toEqual({ says: SECTIONS_SAY, warnings: [] });
    expect(sightings.map(({ at }) => at)).toEqual([0, 1.5, 1.5, 250, 2_000].map((ms) => expect.closeTo(ms, 2)));
    expect(sightings.map(({ frame }) => frame.interfaceId)).toEqual([0, 1, 0, 2, 3]);
  });

  test("a simple packet block's padding is not taken for ports", async () => {
    const write = blocks();
    const file = join(
      write.section(),
      write.interface(LINK.raw, [], 22),
      write.simplePacket(PACKET.subarray(0, 22), 40),
    );
    expect((await read(file)).says).toEqual(['17 10.45.0.2 192.0.2.1']);
  });

  test.for([
    { write: pcap, header: 24, before: 24, each: 16 + 40 },
    { write: pcapng, header: 28, before: 48, each: 32 + 40 },
  ])('cut at any byte, it gives its whole frames and a warning', async ({ write, header, before, each }) => {
    const file = write(everyMs([PACKET, PACKET, PACKET]));
    for (let size = 4; size < file.length; size += 1) {
      const reading = read(file.subarray(0, size));
      if (size < header) await expect(reading).rejects.toThrow('cut off inside its header');
      if (size < before) continue;
      const { says, warnings } = await reading;
      expect(says).toHaveLength(Math.floor((size - before) / each));
      expect(warnings).toEqual((size - before) % each === 0 ? [] : [expect.stringContaining('cut off')]);
    }
  });

  test.for([
    ['zeros', join(pcap(everyMs([PACKET])), Buffer.alloc(64)), 'byte 80: a record is blank'],
    ['a huge record', join(pcap(everyMs([PACKET])), Buffer.alloc(64, 0xff)), 'over the limit of 16 MiB'],
    ['a bad block', join(pcapng(everyMs([PACKET])), hex('06000000 0d000000 00000000')), 'impossible length 13'],
    ['a stray interface', join(pcapng(everyMs([PACKET])), blocks().packet(3, 0n, PACKET)), 'interface 3'],
  ] as const)('what comes before %s is kept', async ([, file, cause]) => {
    expect(await read(file)).toMatchObject({ says: [SAYS], warnings: [expect.stringContaining(cause)] });
  });

  test.for([
    [hex(''), 'the file is empty'],
    [Buffer.from('"No.","Time","Source"\r\n'), 'it is text'],
    [Buffer.from('\ufeffNo.', 'utf16le'), 'UTF-16'],
    [hex('504b0304 14000000'), 'a zip archive'],
    [gzipSync(PACKET), 'gzipped twice'],
    [hex('89504e47 0d0a1a0a'), 'starts with 0x89504e47'],
    [hex('0a0d0d0a 1c000000 00000000'), 'no byte-order mark'],
    [pcap(everyMs([PACKET]), { linkType: 127 }), 'link type 127 (Wi-Fi with radiotap), and Headroom reads Ethernet'],
  ] as const)('refusal %# names its cause', async ([file, cause]) => {
    await expect(read(file)).rejects.toMatchObject({ name: 'InputError', message: expect.stringContaining(cause) });
  });

  test('an interface of unknown link type is left out, with a warning', async () => {
    const write = blocks();
    const interfaces = [write.interface(999), write.interface(LINK.raw)];
    const file = join(write.section(), ...interfaces, write.packet(0, 0n, PACKET), write.packet(1, 0n, PACKET));
    expect(await read(file)).toMatchObject({
      says: [SAYS],
      warnings: [expect.stringMatching(/1 frame of link type 999/)],
    });
  });
});

describe('layers', () => {
  test.for(ZOO)('%s', async ([, linkType, frame, says]) => {
    expect((await read(pcap([[0, frame]], { linkType }))).says).toEqual([says]);
  });

  test('what is not IP is only a frame', async () => {
    const arp = join(ethernet(PACKET).subarray(0, 12), hex('0806'), PACKET);
    expect(await read(pcap([[0, arp]], { linkType: LINK.ethernet }))).toMatchObject({ frames: 1, packets: 0 });
  });

  test('traffic class and flow label', async () => {
    const marks = { tos: 0xb8, flowLabel: 0xabcde };
    const { sightings } = await readRaw(udp('::1 1', '::2 2', marks), udp('10.0.0.1 1', '10.0.0.2 2', marks));
    expect(sightings.map(({ packet }) => packet)).toMatchObject([marks, { tos: 0xb8, flowLabel: undefined }]);
  });

  test('QFI is kept, and RQI on the downlink only', async () => {
    const downlink = join(hex('34 FF 00 30 00 00 00 01 00 00 00 85 01 00 49 00'), PACKET);
    const { sightings } = await readRaw(
      udp(`${GATEWAY} 2152`, `${RADIO} 2152`, { data: downlink }),
      tunnel('up', PACKET, 2, { qfi: 63, rqi: true }),
      tunnel('up', PACKET, 3),
    );
    expect(sightings.map(({ tunnel }) => tunnel?.gtp)).toMatchObject([
      { teid: 1, direction: 'downlink', qfi: 9, rqi: true },
      { teid: 2, direction: 'uplink', qfi: 63, rqi: false },
      { teid: 3, direction: undefined, qfi: undefined, rqi: false },
    ]);
  });

  test.for(['3201 0004 00000000 0001 0000', '34ff 0008 00000001 0000 0085 00 000000'])(
    '%s is plain UDP',
    async (data) => {
      const { says, tunnelled } = await readRaw(udp(`${RADIO} 2152`, `${GATEWAY} 2152`, { data: hex(data) }));
      expect({ says, tunnelled }).toEqual({ says: [`17 ${RADIO} 2152 ${GATEWAY} 2152`], tunnelled: 0 });
    },
  );
});

describe('fragments', () => {
  const first = (id: number) => udp('10.45.0.2 5000', '192.0.2.1 6000', { id, more: true });
  const later = (id: number) => ip('10.45.0.2', '192.0.2.1', 17, Buffer.alloc(16, 9), { id, offset: 24 });
  const PORTLESS = '17 10.45.0.2 192.0.2.1';

  test("later ones take their own first one's ports, and never their data for ports", async () => {
    expect((await readRaw(later(1), first(1), later(2), later(1))).says).toEqual([PORTLESS, SAYS, PORTLESS, SAYS]);
  });

  test('in IPv6 they take its protocol too, which may lie beyond another header', async () => {
    const fragment = (...parts: Buffer[]) => ip('2001:db8::2', '2001:db8::1', 44, join(...parts));
    const { says } = await readRaw(
      fragment(hex('3c00 0001 00000007  1100 0104 00000000'), udpSegment(5, 6)),
      fragment(hex('3c00 0020 00000007'), Buffer.alloc(16, 9)),
    );
    expect(says).toEqual(Array(2).fill('17 2001:db8::2 5 2001:db8::1 6'));
  });

  test('a fragmented tunnel packet counts once', async () => {
    const whole = udpSegment(2_152, 2_152, gtpMessage(PACKET, 1));
    const { says } = await readRaw(
      ip(RADIO, GATEWAY, 17, whole.subarray(0, 48), { id: 4, more: true }),
      ip(RADIO, GATEWAY, 17, whole.subarray(48), { id: 4, offset: 48 }),
    );
    expect(says).toEqual([SAYS]);
  });

  test('first ones are forgotten after a minute, or when there are too many', async () => {
    expect((await read(pcap(everyMs([first(1), later(1), later(1)], 31_000)))).says).toEqual([SAYS, SAYS, PORTLESS]);
    const count = 2 * FRAGMENTED_PACKETS_KEPT + 1;
    const firsts = Array.from({ length: count }, (_, id) => first(id));
    const { says } = await read(pcap(everyMs([...firsts, later(0), later(count - FRAGMENTED_PACKETS_KEPT)], 0)));
    expect(says.slice(-2)).toEqual([PORTLESS, SAYS]);
  });
});

describe('fuzzing', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 0xff))), {
    minLength: 1,
    maxLength: 6,
  });
  const spoil = (bytes: Buffer, changes: [number, number][]) => {
    const copy = Buffer.from(bytes);
    for (const [at, value] of changes) copy[at % copy.length] = value;
    return copy;
  };

  test('a spoilt file is read or refused, and alike however it is chunked', async () => {
    const files = [zooCapture(), sectionsCapture(), pcap(everyMs([PACKET, tunnel('up', PACKET, 1, { qfi: 5 })]))];
    const refusal = (error: unknown) => {
      expect(error).toBeInstanceOf(InputError);
      return 'refused';
    };
    const outcome = (chunks: Buffer[]) => read(chunks).then(({ says, warnings }) => ({ says, warnings }), refusal);
    const property = fc.asyncProperty(
      fc.constantFrom(...files),
      edits,
      fc.integer({ min: 1, max: 200 }),
      async (file, changes, size) => {
        const spoilt = spoil(file, changes);
        expect(await outcome(inChunks(spoilt, size))).toEqual(await outcome([spoilt]));
        await learnFrom(spoilt, { countRepeats: 'true', maxFilters: '2' }).catch(refusal);
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 400 });
  });

  test('a spoilt or shortened frame is never read beyond its end', async () => {
    const property = fc.asyncProperty(
      fc.constantFrom(...ZOO),
      edits,
      fc.nat(60),
      async ([, linkType, frame], changes, cut) => {
        // It ends the buffer, so that a read beyond it throws.
        const spoilt = spoil(frame, changes).subarray(0, Math.max(1, frame.length - cut));
        const { frames, sightings } = await read(pcap([[0, spoilt]], { linkType }));
        expect(frames).toBe(1);
        for (const { ip, frame } of sightings) expect(ip.payload <= ip.end && ip.end <= frame.end).toBe(true);
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 4_000 });
  });
});
