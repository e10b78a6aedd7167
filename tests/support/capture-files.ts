/** Capture files, written from the formats' descriptions, with none of the readers' code. */

export const LINK = { ethernet: 1, raw: 101 };
const START_SECONDS = Date.UTC(2026, 2, 2, 9) / 1_000;

/** A frame, with the milliseconds since the start. */
export type Timed = readonly [ms: number, frame: Buffer];

export const everyMs = (frames: Buffer[], gapMs = 1): Timed[] => frames.map((frame, index) => [index * gapMs, frame]);

function numbers(bigEndian: boolean) {
  const write = (size: number) => (value: number) => {
    const bytes = Buffer.alloc(size);
    bytes.writeUIntBE(value, 0, size);
    return bigEndian ? bytes : bytes.reverse();
  };
  return { half: write(2), word: write(4) };
}

export function pcap(frames: readonly Timed[], { linkType = LINK.raw, bigEndian = false, nano = false } = {}) {
  const { half, word } = numbers(bigEndian);
  const header = [word(nano ? 0xa1b23c4d : 0xa1b2c3d4), half(2), half(4), ...[0, 0, 262_144, linkType].map(word)];
  const records = frames.flatMap(([ms, frame]) => {
    const ticks = Math.round((ms % 1_000) * (nano ? 1e6 : 1e3));
    return [...[START_SECONDS + Math.floor(ms / 1_000), ticks, frame.length, frame.length].map(word), frame];
  });
  return Buffer.concat([...header, ...records]);
}

/** The blocks of pcapng, in one byte order. */
export function blocks({ bigEndian = false } = {}) {
  const { half, word } = numbers(bigEndian);
  const padded = (bytes: Buffer) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)]);
  const block = (type: number, ...parts: Buffer[]) => {
    const body = padded(Buffer.concat(parts));
    return Buffer.concat([word(type), word(body.length + 12), body, word(body.length + 12)]);
  };
  const option = (code: number, value: Buffer) => Buffer.concat([half(code), half(value.length), padded(value)]);
  const stamp = (ticks: bigint) => [word(Number(ticks >> 32n)), word(Number(ticks & 0xffffffffn))];
  const sized = (frame: Buffer) => [word(frame.length), word(frame.length), padded(frame)];
  return {
    block,
    option,
    section: () => block(0x0a0d0d0a, word(0x1a2b3c4d), half(1), half(0), Buffer.alloc(8, 0xff)),
    interface: (linkType: number, options: Buffer[] = [], snapLength = 0) =>
      block(1, half(linkType), half(0), word(snapLength), ...options),
    packet: (index: number, ticks: bigint, frame: Buffer, ...options: Buffer[]) =>
      block(6, word(index), ...stamp(ticks), ...sized(frame), ...options),
    obsoletePacket: (index: number, ticks: bigint, frame: Buffer) =>
      block(2, half(index), half(7), ...stamp(ticks), ...sized(frame)),
    simplePacket: (frame: Buffer, wireLength = frame.length) => block(3, word(wireLength), frame),
  };
}

export const microseconds = (ms: number) => BigInt(START_SECONDS) * 1_000_000n + BigInt(Math.round(ms * 1_000));

export function pcapng(frames: readonly Timed[], linkType = LINK.raw) {
  const write = blocks();
  const packets = frames.map(([ms, frame]) => write.packet(0, microseconds(ms), frame));
  return Buffer.concat([write.section(), write.interface(linkType), ...packets]);
}
