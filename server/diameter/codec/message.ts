import { sizeOfAvps, writeAvps, type AvpList } from './avp';
import { Avps } from './avps';

export const HEADER_SIZE = 20;
export const VERSION = 1;
export const FLAG = { request: 0x80, proxiable: 0x40, error: 0x20, retransmitted: 0x10 } as const;

export interface Header {
  readonly flags: number;
  readonly command: number;
  readonly application: number;
  readonly hopByHop: number;
  readonly endToEnd: number;
}

export interface Message extends Header {
  readonly avps: Avps;
  readonly bytes: Buffer;
}

export function isRequest({ flags }: Pick<Header, 'flags'>): boolean {
  return (flags & FLAG.request) !== 0;
}

export function encodeMessage(header: Header, avps: AvpList): Buffer {
  const length = HEADER_SIZE + sizeOfAvps(avps);
  const bytes = Buffer.allocUnsafe(length);
  bytes.writeUInt32BE(VERSION * 0x1000000 + length, 0);
  bytes.writeUInt32BE(header.flags * 0x1000000 + header.command, 4);
  bytes.writeUInt32BE(header.application, 8);
  bytes.writeUInt32BE(header.hopByHop, 12);
  bytes.writeUInt32BE(header.endToEnd, 16);
  writeAvps(bytes, HEADER_SIZE, avps);
  return bytes;
}

/** Of one whole frame. It cannot fail, so even a message with broken AVPs can be answered. */
export function decodeHeader(bytes: Buffer): Header {
  return {
    flags: bytes.readUInt8(4),
    command: bytes.readUIntBE(5, 3),
    application: bytes.readUInt32BE(8),
    hopByHop: bytes.readUInt32BE(12),
    endToEnd: bytes.readUInt32BE(16),
  };
}

/** Throws a DiameterError if the AVPs do not fill the frame. */
export function decodeMessage(bytes: Buffer): Message {
  const { flags, command, application, hopByHop, endToEnd } = decodeHeader(bytes);
  return { flags, command, application, hopByHop, endToEnd, avps: new Avps(bytes, HEADER_SIZE, bytes.length), bytes };
}

export function withHopByHop(bytes: Buffer, hopByHop: number): Buffer {
  const copy = Buffer.from(bytes);
  copy.writeUInt32BE(hopByHop, 12);
  return copy;
}
