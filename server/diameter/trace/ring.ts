export type Direction = 'in' | 'out';

export interface Captured {
  /** Counts up from 1 for as long as the server runs. */
  readonly id: number;
  readonly at: number;
  readonly direction: Direction;
  /** Undefined before capabilities have been exchanged. */
  readonly peer: string | undefined;
  /** Only lent: a later message will overwrite them. */
  readonly bytes: Buffer;
}

export interface RingSize {
  readonly messages: number;
  readonly bytes: number;
}

const DEFAULT_SIZE: RingSize = { messages: 32_768, bytes: 16 << 20 };

/** The latest messages, as they were on the wire. Keeping one costs a copy, and allocates nothing. */
export class Ring {
  newestId = 0;
  private oldest = 1;
  private readonly store: Buffer;
  /** As if the store were endless: the real offset is the remainder. */
  private end = 0;
  private readonly starts: Float64Array;
  private readonly lengths: Uint32Array;
  private readonly times: Float64Array;
  private readonly inbound: Uint8Array;
  private readonly peers: (string | undefined)[];

  constructor(readonly size = DEFAULT_SIZE) {
    this.store = Buffer.alloc(size.bytes);
    this.starts = new Float64Array(size.messages);
    this.lengths = new Uint32Array(size.messages);
    this.times = new Float64Array(size.messages);
    this.inbound = new Uint8Array(size.messages);
    this.peers = new Array<string | undefined>(size.messages).fill(undefined);
  }

  /** Above `newestId` while there is none. */
  get oldestId(): number {
    const { messages, bytes } = this.size;
    this.oldest = Math.max(this.oldest, this.newestId - messages + 1);
    while (this.oldest <= this.newestId && (this.starts[this.oldest % messages] ?? 0) < this.end - bytes)
      this.oldest += 1;
    return this.oldest;
  }

  add(at: number, direction: Direction, frame: Buffer, peer: string | undefined): void {
    const { messages, bytes } = this.size;
    if (frame.length > bytes) return;
    const room = bytes - (this.end % bytes);
    if (frame.length > room) this.end += room;
    this.store.set(frame, this.end % bytes);
    const slot = ++this.newestId % messages;
    this.starts[slot] = this.end;
    this.lengths[slot] = frame.length;
    this.times[slot] = at;
    this.inbound[slot] = direction === 'in' ? 1 : 0;
    this.peers[slot] = peer;
    this.end += frame.length;
  }

  get(id: number): Captured | undefined {
    if (id < this.oldestId || id > this.newestId) return undefined;
    const slot = id % this.size.messages;
    const start = (this.starts[slot] ?? 0) % this.size.bytes;
    return {
      id,
      at: this.times[slot] ?? 0,
      direction: this.inbound[slot] ? 'in' : 'out',
      peer: this.peers[slot],
      bytes: this.store.subarray(start, start + (this.lengths[slot] ?? 0)),
    };
  }
}
