import { HEADER_SIZE, VERSION } from './message';

export const MAX_MESSAGE_BYTES = 1 << 20;

/** The stream can no longer be cut into messages, so the connection has to go. */
export class FramingError extends Error {
  override readonly name = 'FramingError';
}

/** Cuts a byte stream into whole messages, however TCP has split or joined them. */
export class Framer {
  private held: Buffer[] = [];
  private heldBytes = 0;
  /** How many bytes must be held before there is any point in looking again. */
  private needed = 4;

  constructor(public maxBytes = MAX_MESSAGE_BYTES) {}

  /** Frames are views of the chunks: copy whatever is kept for long. */
  push(chunk: Buffer, onFrame: (frame: Buffer) => void): void {
    this.held.push(chunk);
    this.heldBytes += chunk.length;
    if (this.heldBytes < this.needed) return;

    const bytes = this.held.length === 1 ? chunk : Buffer.concat(this.held);
    let offset = 0;
    for (this.needed = 4; bytes.length - offset >= 4; this.needed = 4) {
      this.needed = this.lengthAt(bytes, offset);
      if (bytes.length - offset < this.needed) break;
      onFrame(bytes.subarray(offset, (offset += this.needed)));
    }
    this.held = offset < bytes.length ? [bytes.subarray(offset)] : [];
    this.heldBytes = bytes.length - offset;
  }

  private lengthAt(bytes: Buffer, offset: number): number {
    const length = bytes.readUIntBE(offset + 1, 3);
    if (bytes[offset] !== VERSION) throw new FramingError('It sent something that is not Diameter version 1.');
    if (length > this.maxBytes)
      throw new FramingError(`It began a message of ${length} bytes; the limit is ${this.maxBytes}.`);
    if (length < HEADER_SIZE || length % 4 !== 0)
      throw new FramingError(`It gave a message the impossible length ${length}.`);
    return length;
  }
}
