import { sizeOfAvps, writeAvps, type AvpList } from '@/server/diameter/codec/avp';
import { Avps } from '@/server/diameter/codec/avps';

export const hex = (digits: string) => Buffer.from(digits.replace(/\s/g, ''), 'hex');
export const avpsIn = (bytes: Buffer) => new Avps(bytes, 0, bytes.length);

export function bytesOf(avps: AvpList) {
  const bytes = Buffer.alloc(sizeOfAvps(avps), 0xee);
  writeAvps(bytes, 0, avps);
  return bytes;
}

/** Copies with one to three bytes changed, from `start` on. The same ones every time. */
export function* mutations(original: Buffer, count: number, start: number) {
  let state = 1;
  const below = (limit: number) => (state = (state * 48_271) % 0x7fffffff) % limit;
  for (let made = 0; made < count; made += 1) {
    const bytes = Buffer.from(original);
    for (let changes = below(3); changes >= 0; changes -= 1)
      bytes[start + below(bytes.length - start)] = [0, 0xff][below(6)] ?? below(256);
    yield bytes;
  }
}

/** The Diameter messages in a little-endian pcapng file, whatever carries them, as long as each lies in one packet. */
export function messagesInCapture(file: Buffer) {
  const ENHANCED_PACKET = 6;
  const messages = [];
  for (let block = 0; block < file.length; block += file.readUInt32LE(block + 4)) {
    if (file.readUInt32LE(block) !== ENHANCED_PACKET) continue;
    const packet = file.subarray(block + 28, block + 28 + file.readUInt32LE(block + 20));
    for (let at = 0; at + 28 <= packet.length; at += 1) {
      const end = at + packet.readUIntBE(at + 1, 3);
      const beginsWithSessionId = packet[at] === 1 && packet.readUInt32BE(at + 20) === 263;
      if (beginsWithSessionId && end <= packet.length) messages.push(packet.subarray(at, end));
    }
  }
  return messages;
}
