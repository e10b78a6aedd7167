import { AVP } from '../codec/dictionary';
import type { Message } from '../codec/message';

/** RFC 6733 3: an end-to-end id is unique for four minutes. */
const GENERATION_MS = 4 * 60_000;
const MOST_PER_GENERATION = 50_000;
/** An answer repeats parts of its request, so a peer decides how large it is. */
const MOST_BYTES_PER_GENERATION = 32 << 20;

export type Reply = Buffer | Promise<Buffer>;

/** Lets a retransmitted request get the first one's answer, even while that is still being worked out. */
export class RecentAnswers {
  private young = new Map<string, Reply>();
  private old = new Map<string, Reply>();
  private youngSince = performance.now();
  private youngBytes = 0;

  /** The standard asks only for origin and id. The rest keeps apart the requests of a peer that reuses ids. */
  static keyOf({ avps, endToEnd, command }: Message): string {
    const origin = avps.require(AVP.originHost);
    const sequence = avps.get(AVP.ccRequestNumber) ?? '';
    return `${endToEnd} ${command} ${sequence} ${origin} ${avps.get(AVP.sessionId) ?? ''}`;
  }

  find(key: string): Reply | undefined {
    this.age();
    return this.young.get(key) ?? this.old.get(key);
  }

  keep(key: string, reply: Reply): void {
    if (!(reply instanceof Promise)) this.youngBytes += key.length + reply.length;
    this.young.set(key, reply);
  }

  forget(key: string): void {
    this.young.delete(key);
    this.old.delete(key);
  }

  private age(): void {
    const ageMs = performance.now() - this.youngSince;
    const isFull = this.young.size >= MOST_PER_GENERATION || this.youngBytes >= MOST_BYTES_PER_GENERATION;
    if (!isFull && ageMs <= GENERATION_MS) return;
    this.old = ageMs > 2 * GENERATION_MS ? new Map<string, Reply>() : this.young;
    this.young = new Map();
    this.youngSince += ageMs;
    this.youngBytes = 0;
  }
}
