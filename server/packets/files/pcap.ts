import { SECOND_MS } from '@/lib/time';
import { checkRecordSize, Damage, type Container, type FrameHandler } from './frame';

const FILE_HEADER_SIZE = 24;
const RECORD_HEADER_SIZE = 16;
const TICKS_PER_MS_BY_MAGIC = new Map([
  [0xa1b2c3d4, 1_000],
  [0xa1b23c4d, 1_000_000],
]);

export class Pcap implements Container {
  readonly format = 'pcap';
  readonly headSize = RECORD_HEADER_SIZE;
  /** Undefined until the file's header has been read. */
  private linkType: number | undefined;

  private constructor(
    private readonly littleEndian: boolean,
    private readonly ticksPerMs: number,
    private readonly onFrame: FrameHandler,
  ) {}

  static recognise(head: Buffer, onFrame: FrameHandler): Pcap | undefined {
    for (const littleEndian of [true, false]) {
      const ticksPerMs = TICKS_PER_MS_BY_MAGIC.get(littleEndian ? head.readUInt32LE(0) : head.readUInt32BE(0));
      if (ticksPerMs) return new Pcap(littleEndian, ticksPerMs, onFrame);
    }
    return undefined;
  }

  sizeAt(bytes: DataView, start: number): number {
    if (this.linkType === undefined) return FILE_HEADER_SIZE;
    const captured = bytes.getUint32(start + 8, this.littleEndian);
    // As in the zeros that a crash leaves at the end of a file.
    if (captured === 0 && bytes.getUint32(start + 12, this.littleEndian) === 0) throw new Damage('a record is blank');
    return checkRecordSize(RECORD_HEADER_SIZE + captured);
  }

  read(bytes: DataView, start: number, end: number): void {
    const { linkType, littleEndian } = this;
    if (linkType === undefined) return this.readHeader(bytes, start);
    const at =
      bytes.getUint32(start, littleEndian) * SECOND_MS + bytes.getUint32(start + 4, littleEndian) / this.ticksPerMs;
    this.onFrame({ bytes, start: start + RECORD_HEADER_SIZE, end, linkType, interfaceId: 0, at });
  }

  private readHeader(bytes: DataView, start: number): void {
    const version = bytes.getUint16(start + 4, this.littleEndian);
    if (version !== 2) throw new Damage(`it gives pcap version ${version}, and only 2 exists`);
    // The upper half only says whether frames end in a checksum.
    this.linkType = bytes.getUint32(start + 20, this.littleEndian) & 0xffff;
  }
}
