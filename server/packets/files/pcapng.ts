import { SECOND_MS } from '@/lib/time';
import { checkRecordSize, Damage, type Container, type FrameHandler } from './frame';

const BLOCK = { section: 0x0a0d0d0a, interface: 1, obsoletePacket: 2, simplePacket: 3, enhancedPacket: 6 };
const OPTION = { end: 0, timeResolution: 9, timeOffset: 14 };
const BYTE_ORDER_MARK = 0x1a2b3c4d;
/** A type, and the length before and after the body. */
const EMPTY_BLOCK_SIZE = 12;
const MOST_INTERFACES = 65_536;

interface Interface {
  readonly id: number;
  readonly linkType: number;
  readonly snapLength: number;
  ticksPerMs: number;
  offsetMs: number;
}

export class Pcapng implements Container {
  readonly format = 'pcapng';
  readonly headSize = EMPTY_BLOCK_SIZE;
  /** Each section has a byte order and interfaces of its own. */
  private littleEndian = true;
  private interfaces: Interface[] = [];
  private interfacesSoFar = 0;

  private constructor(private readonly onFrame: FrameHandler) {}

  static recognise(head: Buffer, onFrame: FrameHandler): Pcapng | undefined {
    return head.readUInt32BE(0) === BLOCK.section ? new Pcapng(onFrame) : undefined;
  }

  sizeAt(bytes: DataView, start: number): number {
    if (this.word(bytes, start) === BLOCK.section) {
      this.littleEndian = bytes.getUint32(start + 8, true) === BYTE_ORDER_MARK;
      if (this.word(bytes, start + 8) !== BYTE_ORDER_MARK) throw new Damage('a section has no byte-order mark');
    }
    const size = this.word(bytes, start + 4);
    if (size < EMPTY_BLOCK_SIZE || size % 4 !== 0) throw new Damage(`a block has the impossible length ${size}`);
    return checkRecordSize(size);
  }

  read(bytes: DataView, start: number, end: number): void {
    const body = start + 8;
    const bodyEnd = end - 4;
    if (this.word(bytes, bodyEnd) !== end - start) throw new Damage("a block's two lengths differ");
    const type = this.word(bytes, start);
    if (type === BLOCK.enhancedPacket || type === BLOCK.obsoletePacket) this.readPacket(bytes, body, bodyEnd, type);
    else if (type === BLOCK.simplePacket) this.readSimplePacket(bytes, body, bodyEnd);
    else if (type === BLOCK.interface) this.readInterface(bytes, body, bodyEnd);
    else if (type === BLOCK.section) this.readSection(bytes, body, bodyEnd);
  }

  private readSection(bytes: DataView, body: number, end: number): void {
    requireRoom(body + 16, end);
    const version = this.half(bytes, body + 4);
    if (version !== 1) throw new Damage(`a section gives pcapng version ${version}, and only 1 exists`);
    this.interfaces = [];
  }

  private readInterface(bytes: DataView, body: number, end: number): void {
    requireRoom(body + 8, end);
    if (this.interfaces.length === MOST_INTERFACES) throw new Damage('a section has too many interfaces');
    const [linkType, snapLength] = [this.half(bytes, body), this.word(bytes, body + 4) || Infinity];
    const described = { id: this.interfacesSoFar++, linkType, snapLength, ticksPerMs: 1_000, offsetMs: 0 };
    for (let option = body + 8; option < end && this.half(bytes, option) !== OPTION.end;) {
      const [code, size, value] = [this.half(bytes, option), this.half(bytes, option + 2), option + 4];
      requireRoom(value + size, end);
      if (code === OPTION.timeResolution && size === 1) {
        const resolution = bytes.getUint8(value);
        described.ticksPerMs = (resolution & 0x80 ? 2 : 10) ** (resolution & 0x7f) / SECOND_MS;
      } else if (code === OPTION.timeOffset && size === 8) {
        const seconds = bytes.getBigInt64(value, this.littleEndian);
        described.offsetMs = Number(seconds) * SECOND_MS;
      }
      option = value + Math.ceil(size / 4) * 4;
    }
    this.interfaces.push(described);
  }

  private readPacket(bytes: DataView, body: number, bodyEnd: number, type: number): void {
    const start = body + 20;
    requireRoom(start, bodyEnd);
    const end = start + this.word(bytes, body + 12);
    requireRoom(end, bodyEnd);
    const index = type === BLOCK.enhancedPacket ? this.word(bytes, body) : this.half(bytes, body);
    const { id, linkType, ticksPerMs, offsetMs } = this.interfaceAt(index);
    const ticks = this.word(bytes, body + 4) * 2 ** 32 + this.word(bytes, body + 8);
    this.onFrame({ bytes, start, end, linkType, interfaceId: id, at: offsetMs + ticks / ticksPerMs });
  }

  private readSimplePacket(bytes: DataView, body: number, bodyEnd: number): void {
    const start = body + 4;
    requireRoom(start, bodyEnd);
    const { id, linkType, snapLength } = this.interfaceAt(0);
    const end = start + Math.min(this.word(bytes, body), snapLength, bodyEnd - start);
    this.onFrame({ bytes, start, end, linkType, interfaceId: id, at: undefined });
  }

  private interfaceAt(index: number): Interface {
    const found = this.interfaces[index];
    if (!found) throw new Damage(`a packet names interface ${index}, which was never described`);
    return found;
  }

  private half(bytes: DataView, at: number): number {
    return bytes.getUint16(at, this.littleEndian);
  }

  private word(bytes: DataView, at: number): number {
    return bytes.getUint32(at, this.littleEndian);
  }
}

function requireRoom(needed: number, end: number): void {
  if (needed > end) throw new Damage('a block is too short for what it holds');
}
