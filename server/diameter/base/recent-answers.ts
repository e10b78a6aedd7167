import { AVP } from '../codec/dictionary';
import type { Message } from '../codec/message';

/** RFC 6733 3: an end-to-end id is unique for four minutes. */
const GENERATION_MS = 4 * 60_000;
const MOST_PER_GENERATION = 50_000;

export type Reply = Buffer | Promise<Buffer>;

/** Lets a retransmitted request get the first one's answer, even while that is still being worked out. */
export class RecentAnswers {
  private young = new Map<string, Reply>();
  private old = new Map<string, Reply>();
  private youngSince = performance.now();

  /** The standard asks only for origin and id. The rest keeps apart the requests of a peer that reuses ids. */
  static keyOf({ avps, endToEnd, command }: Message): string {
    const origin = avps.require(AVP.originHost);
    const sequence = avps.get(AVP.ccRequestNumber) ?? '';
    return `${endToEnd} ${command} ${sequence} ${origin} ${avps.get(AVP.sessionId) ?? ''}`;
  }

  find(key: string): Reply | undefined {
    return this.young.get(key) ?? this.old.get(key);
  }

  keep(key: string, reply: Reply): void {
    if (this.young.size >= MOST_PER_GENERATION || performance.now() - this.youngSince > GENERATION_MS) {
      [this.old, this.young, this.youngSince] = [this.young, new Map<string, Reply>(), performance.now()];
    }
    this.young.set(key, reply);
  }

  forget(key: string): void {
    this.young.delete(key);
    this.old.delete(key);
  }
}
