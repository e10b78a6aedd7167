/** One record of a capture. It points into the bytes being read, so it is good only until its handler returns. */
export interface Frame {
  readonly bytes: DataView;
  readonly start: number;
  readonly end: number;
  readonly linkType: number;
  /** Numbered through the whole file. */
  readonly interfaceId: number;
  /** Milliseconds since 1970. A simple packet block has no time. */
  readonly at: number | undefined;
}

export type FrameHandler = (frame: Frame) => void;

/** A file format, as a run of records that each start with their own size. */
export interface Container {
  readonly format: 'pcap' | 'pcapng';
  /** How many bytes `sizeAt` needs. */
  readonly headSize: number;
  sizeAt(bytes: DataView, start: number): number;
  read(bytes: DataView, start: number, end: number): void;
}

/** Nothing after this point can be trusted, though all before it can. */
export class Damage extends Error {
  override readonly name = 'Damage';
}

const MOST_RECORD_MIB = 16;

export function checkRecordSize(size: number): number {
  if (size <= MOST_RECORD_MIB * 2 ** 20) return size;
  throw new Damage(`a record claims to be over the limit of ${MOST_RECORD_MIB} MiB`);
}
