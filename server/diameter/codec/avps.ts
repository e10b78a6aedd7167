import {
  avp,
  padded,
  sizeOfAvps,
  VENDOR_BIT,
  writeAvps,
  type Avp,
  type AvpKind,
  type AvpList,
  type AvpType,
} from './avp';
import { DiameterError, RESULT } from './errors';
import { octets } from './types';

export interface RawAvp {
  readonly code: number;
  readonly vendor: number;
  readonly flags: number;
  readonly data: Buffer;
}

/** Code, vendor, flags, start of data, end of data. */
const STRIDE = 5;

/**
 * A run of received AVPs. Only their places are found at first; a value, a group too, is decoded when it is asked for.
 * So AVPs that we do not know cost nothing and are never refused, whatever their M bit says: real peers set it freely.
 */
export class Avps {
  private readonly index: number[] = [];

  constructor(
    private readonly buffer: Buffer,
    start: number,
    end: number,
  ) {
    for (let offset = start; offset < end;) {
      if (end - offset < 8) throw new DiameterError(RESULT.invalidAvpLength, 'Stray bytes follow the last AVP.');
      const code = buffer.readUInt32BE(offset);
      const flags = buffer.readUInt8(offset + 4);
      const length = buffer.readUIntBE(offset + 5, 3);
      const headerSize = flags & VENDOR_BIT ? 12 : 8;
      const vendor = headerSize === 12 && end - offset >= 12 ? buffer.readUInt32BE(offset + 8) : 0;
      if (length < headerSize || offset + length > end) {
        const culprit = reencode({ code, vendor, flags, data: Buffer.alloc(4) });
        throw new DiameterError(RESULT.invalidAvpLength, `AVP ${code} gives an impossible length.`, culprit);
      }
      this.index.push(code, vendor, flags, offset + headerSize, offset + length);
      offset += padded(length);
    }
  }

  /** The first, where a peer has repeated it. */
  get<Read>(kind: AvpKind<Read, unknown>): Read | undefined {
    const place = this.find(kind, 0);
    return place < 0 ? undefined : this.read(kind, place);
  }

  require<Read>(kind: AvpKind<Read, unknown>): Read {
    const value = this.get(kind);
    if (value === undefined)
      throw new DiameterError(RESULT.missingAvp, `${kind.name} is missing.`, avp(kind, kind.type.blank));
    return value;
  }

  all<Read>(kind: AvpKind<Read, unknown>): Read[] {
    const values = [];
    for (let place = this.find(kind, 0); place >= 0; place = this.find(kind, place + STRIDE))
      values.push(this.read(kind, place));
    return values;
  }

  /** Byte for byte, ready to be sent on. */
  copy(keep: (raw: RawAvp) => boolean): Avp[] {
    return this.raw().filter(keep).map(reencode);
  }

  has(kind: Pick<AvpKind, 'code' | 'vendor'>): boolean {
    return this.find(kind, 0) >= 0;
  }

  raw(): RawAvp[] {
    return Array.from({ length: this.index.length / STRIDE }, (_, count) => this.rawAt(count * STRIDE));
  }

  private find({ code, vendor }: Pick<AvpKind, 'code' | 'vendor'>, from: number): number {
    for (let place = from; place < this.index.length; place += STRIDE) {
      if (this.index[place] === code && this.index[place + 1] === vendor) return place;
    }
    return -1;
  }

  private read<Read>({ name, type }: AvpKind<Read, unknown>, place: number): Read {
    const start = this.index[place + 3] ?? 0;
    const end = this.index[place + 4] ?? 0;
    if (type.length !== undefined && end - start !== type.length) {
      const culprit = reencode({ ...this.rawAt(place), data: Buffer.alloc(type.length) });
      throw new DiameterError(RESULT.invalidAvpLength, `${name} must hold ${type.length} octets.`, culprit);
    }
    const value = type.read(this.buffer, start, end);
    if (value === undefined)
      throw new DiameterError(RESULT.invalidAvpValue, `${name} cannot be read.`, reencode(this.rawAt(place)));
    return value;
  }

  private rawAt(place: number): RawAvp {
    const [code = 0, vendor = 0, flags = 0, start, end] = this.index.slice(place, place + STRIDE);
    return { code, vendor, flags, data: this.buffer.subarray(start, end) };
  }
}

function reencode({ code, vendor, flags, data }: RawAvp): Avp {
  return avp({ name: `AVP ${code}`, code, vendor, flags: vendor ? flags : flags & ~VENDOR_BIT, type: octets }, data);
}

export const grouped: AvpType<Avps, AvpList> = {
  blank: [],
  size: sizeOfAvps,
  write: writeAvps,
  read: (buffer, start, end) => new Avps(buffer, start, end),
};
