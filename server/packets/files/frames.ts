import { InputError } from '@/lib/input-error';
import { formatCount, plural } from '@/lib/units';
import { Damage, type Container, type FrameHandler } from './frame';
import { MAGIC_SIZE, notACapture, recognise } from './recognise';

/** A chunk's memory may be used again for the next. */
export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

export interface FileRead {
  readonly format: Container['format'];
  readonly frames: number;
  /** Why the rest of the file could not be read. */
  readonly warning: string | undefined;
}

/** Hands over each frame of a pcap or pcapng file. It holds one chunk, or one record if that is larger. */
export async function readFrames(chunks: Chunks, onFrame: FrameHandler): Promise<FileRead> {
  let frames = 0;
  const splitter = new Splitter((frame) => {
    frames += 1;
    onFrame(frame);
  });
  let warning: string | undefined;
  try {
    for await (const chunk of chunks) splitter.push(chunk);
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    const fault = `damaged at byte ${formatCount(splitter.offset)}: ${error.message}`;
    if (frames === 0) throw new InputError(`the capture is ${fault}`);
    warning = `The capture is ${fault}. Only the ${plural(frames, 'frame')} before that could be read.`;
  }

  const { container, offset, waiting } = splitter;
  if (!container) throw notACapture(Buffer.concat(waiting));
  if (offset === 0) throw new InputError('the capture is cut off inside its header');
  if (waiting.length > 0) warning ??= `The capture is cut off after ${plural(frames, 'whole frame')}.`;
  return { format: container.format, frames, warning };
}

/** Cuts chunks into records. */
class Splitter {
  container: Container | undefined;
  /** Where in the file the next record starts. */
  offset = 0;
  /** The start of a record that has not all come. */
  waiting: Buffer[] = [];
  private missing = MAGIC_SIZE;

  constructor(private readonly onFrame: FrameHandler) {}

  push(chunk: Buffer): void {
    let rest = chunk;
    // Only a record that lies across chunks is copied.
    while (this.waiting.length > 0 && rest.length >= this.missing) {
      const joined = Buffer.concat([...this.waiting, rest.subarray(0, this.missing)]);
      rest = rest.subarray(this.missing);
      this.split(joined);
    }
    if (rest.length >= this.missing) return this.split(rest);
    if (rest.length > 0) this.waiting.push(Buffer.from(rest));
    this.missing -= rest.length;
  }

  private split(buffer: Buffer): void {
    const container = (this.container ??= recognise(buffer, this.onFrame));
    const bytes = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
    for (let start = 0; ;) {
      const left = buffer.length - start;
      const size = left < container.headSize ? container.headSize : container.sizeAt(bytes, start);
      if (size > left) {
        this.waiting = left > 0 ? [Buffer.from(buffer.subarray(start))] : [];
        this.missing = size - left;
        return;
      }
      container.read(bytes, start, start + size);
      start += size;
      this.offset += size;
    }
  }
}
