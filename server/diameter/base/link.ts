import { randomInt } from 'node:crypto';
import type { Socket } from 'node:net';
import type { AvpList } from '../codec/avp';
import { Framer, FramingError } from '../codec/framer';
import { decodeHeader, decodeMessage, encodeMessage, isRequest, type Header, type Message } from '../codec/message';
import { leniently } from './answers';

/** Past this many requests being served, or this much waiting to be written, the peer is not read until it eases. */
const MOST_REQUESTS_IN_HAND = 8_192;
const MOST_UNSENT_BYTES = 16 << 20;
/** Lower, so that our own requests never stop us reading their answers: both ends would wait for ever. */
const MOST_UNSENT_TO_ASK = MOST_UNSENT_BYTES / 2;
const LINGER_MS = 1_000;

/** A request of ours got no answer. It may still have been carried out. */
export class NoAnswerError extends Error {
  override readonly name = 'NoAnswerError';
}

export interface LinkEvents {
  /** Gives the answer, or undefined for none. */
  serve(frame: Buffer): Buffer | undefined | Promise<Buffer | undefined>;
  observe(direction: 'in' | 'out', frame: Buffer): void;
  closed(reason: string): void;
}

interface Waiting {
  readonly resolve: (answer: Message) => void;
  readonly reject: (error: Error) => void;
  readonly timer: NodeJS.Timeout;
}

/** One transport connection: frames in and out, answers matched to requests, and back-pressure. */
export class Link {
  readonly framer = new Framer();
  /** On the monotonic clock. */
  heardAt = performance.now();
  private readonly waiting = new Map<number, Waiting>();
  private unsent: Buffer[] = [];
  private unsentBytes = 0;
  private inHand = 0;
  private hopByHop = randomInt(2 ** 32);
  private closing = false;

  constructor(
    readonly socket: Socket,
    private readonly events: LinkEvents,
  ) {
    socket.setNoDelay(true);
    socket.on('data', (chunk: Buffer) => this.receive(chunk));
    socket.on('drain', () => this.regulate());
    socket.on('error', (error: NodeJS.ErrnoException) => this.close(explainSocketError(error)));
    socket.on('close', () => this.close('It closed the connection.'));
  }

  get isClosed(): boolean {
    return this.closing;
  }

  request(header: Omit<Header, 'hopByHop'>, avps: AvpList, timeoutMs: number): Promise<Message> {
    if (this.closing) return Promise.reject(new NoAnswerError('The connection is closed.'));
    if (this.socket.writableLength + this.unsentBytes > MOST_UNSENT_TO_ASK)
      return Promise.reject(new NoAnswerError('The peer has stopped reading.'));
    const hopByHop = (this.hopByHop = (this.hopByHop + 1) >>> 0);
    return new Promise((resolve, reject) => {
      this.send(encodeMessage({ ...header, hopByHop }, avps));
      const timer = setTimeout(() => {
        this.waiting.delete(hopByHop);
        reject(new NoAnswerError(`No answer came in ${timeoutMs / 1_000} s.`));
      }, timeoutMs);
      this.waiting.set(hopByHop, { resolve, reject, timer });
    });
  }

  /** Whatever is ready in one turn goes out in one write. */
  send(frame: Buffer): void {
    if (this.closing) return;
    this.events.observe('out', frame);
    this.unsentBytes += frame.length;
    if (this.unsent.push(frame) === 1) process.nextTick(() => this.flush());
  }

  /** What has been sent so far still gets a moment to leave. */
  close(reason: string): void {
    if (this.closing) return;
    this.flush();
    this.closing = true;
    this.socket.destroySoon();
    setTimeout(() => this.socket.destroy(), LINGER_MS).unref();
    for (const { reject, timer } of this.waiting.values()) {
      clearTimeout(timer);
      reject(new NoAnswerError(`The connection was lost. ${reason}`));
    }
    this.waiting.clear();
    this.events.closed(reason);
  }

  private receive(chunk: Buffer): void {
    try {
      this.framer.push(chunk, (frame) => this.dispatch(frame));
      this.regulate();
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    this.close(
      error instanceof FramingError ? error.message : `It sent a message that could not be handled: ${String(error)}`,
    );
  }

  private dispatch(frame: Buffer): void {
    if (this.closing) return;
    this.heardAt = performance.now();
    this.events.observe('in', frame);
    const header = decodeHeader(frame);
    if (!isRequest(header)) return this.settle(header.hopByHop, frame);

    const answer = this.events.serve(frame);
    if (!(answer instanceof Promise)) return answer && this.send(answer);
    this.inHand += 1;
    answer
      .then((late) => {
        this.inHand -= 1;
        if (late) this.send(late);
        else this.regulate();
      })
      .catch((error: unknown) => this.fail(error));
  }

  /** By hop-by-hop id alone: Kamailio answers under the wrong application. An answer to nothing is dropped. */
  private settle(hopByHop: number, frame: Buffer): void {
    const waiting = this.waiting.get(hopByHop);
    if (!waiting) return;
    this.waiting.delete(hopByHop);
    clearTimeout(waiting.timer);
    const answer = leniently(() => decodeMessage(frame));
    if (answer) waiting.resolve(answer);
    else waiting.reject(new NoAnswerError('The answer was malformed.'));
  }

  private flush(): void {
    if (this.unsent.length > 0 && this.socket.writable) this.socket.write(Buffer.concat(this.unsent));
    this.unsent = [];
    this.unsentBytes = 0;
    this.regulate();
  }

  private regulate(): void {
    const swamped = this.inHand >= MOST_REQUESTS_IN_HAND || this.socket.writableLength > MOST_UNSENT_BYTES;
    if (swamped) this.socket.pause();
    else if (this.socket.isPaused()) this.socket.resume();
  }
}

export function explainSocketError({ code, message }: NodeJS.ErrnoException): string {
  const known: Partial<Record<string, string>> = {
    ECONNREFUSED: 'Nothing is listening at its address.',
    ECONNRESET: 'It reset the connection.',
    ENOTFOUND: 'Its address is not a known name.',
    ETIMEDOUT: 'It did not answer.',
  };
  return known[code ?? ''] ?? message;
}
