export const VENDOR_BIT = 0x80;
export const MANDATORY_BIT = 0x40;

/** How one kind of value lies in an AVP. A group is read as something else than it is written from. */
export interface AvpType<Read, Write = Read> {
  /** The value of the least length, for naming a missing AVP in Failed-AVP. */
  readonly blank: Write;
  size(value: Write): number;
  write(buffer: Buffer, offset: number, value: Write): void;
  /** Undefined where the bytes are no such value. */
  read(buffer: Buffer, start: number, end: number): Read | undefined;
  /** Where every value has the same length. */
  readonly length?: number;
}

export interface AvpKind<Read = unknown, Write = never> {
  readonly name: string;
  readonly code: number;
  /** 0 for none. */
  readonly vendor: number;
  readonly flags: number;
  readonly type: AvpType<Read, Write>;
}

/** An AVP that is yet to be encoded. */
export interface Avp {
  readonly kind: AvpKind<unknown, unknown>;
  readonly value: unknown;
}

/** Undefined entries are left out, so optional AVPs can be written in place. */
export type AvpList = readonly (Avp | undefined)[];

export function avp<Write>(kind: AvpKind<unknown, Write>, value: NoInfer<Write>): Avp {
  return { kind, value };
}

export function optional<Write>(kind: AvpKind<unknown, Write>, value: NoInfer<Write> | undefined): Avp | undefined {
  return value === undefined ? undefined : { kind, value };
}

export function padded(length: number): number {
  return (length + 3) & ~3;
}

export function sizeOfAvps(avps: AvpList): number {
  let size = 0;
  for (const each of avps) if (each) size += (each.kind.vendor ? 12 : 8) + padded(each.kind.type.size(each.value));
  return size;
}

/** RFC 6733 4.1: an AVP's length leaves out its padding. */
export function writeAvps(buffer: Buffer, start: number, avps: AvpList): void {
  let offset = start;
  for (const each of avps) {
    if (!each) continue;
    const { code, vendor, flags, type } = each.kind;
    const headerSize = vendor ? 12 : 8;
    const length = headerSize + type.size(each.value);
    buffer.writeUInt32BE(code, offset);
    buffer.writeUInt32BE(flags * 0x1000000 + length, offset + 4);
    if (vendor) buffer.writeUInt32BE(vendor, offset + 8);
    type.write(buffer, offset + headerSize, each.value);
    for (let pad = length; pad % 4 !== 0; pad += 1) buffer[offset + pad] = 0;
    offset += padded(length);
  }
}
