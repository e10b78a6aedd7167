import { setTimeout as sleep } from 'node:timers/promises';

/** Runs of one question start ten times their cost apart, or this far. */
const LONGEST_GAP_MS = 150;
const GAP_PER_COST = 10;
/** Each run takes a connection or two from the pool, in which a change or an alarm must always find one. */
const MOST_AT_ONCE = 4;

/**
 * Gives one answer to all who ask the same question at about the same time. Nobody joins a run that has begun, so an
 * answer is never older than its question.
 */
export class Coalescer {
  private readonly waiting = new Map<string, Promise<unknown>>();
  private readonly busyUntil = new Map<string, Promise<void>>();
  private readonly queued: (() => void)[] = [];
  private running = 0;

  run<Value>(question: unknown, work: () => Promise<Value>): Promise<Value> {
    const key = JSON.stringify(question);
    const joined = this.waiting.get(key) as Promise<Value> | undefined;
    if (joined) return joined;

    let startedAt = 0;
    const answer = Promise.resolve(this.busyUntil.get(key)).then(() =>
      this.whenThereIsRoom(() => {
        this.waiting.delete(key);
        startedAt = performance.now();
        return work();
      }),
    );
    const rest = async (): Promise<void> => {
      const costMs = performance.now() - startedAt;
      await sleep(Math.max(0, Math.min(LONGEST_GAP_MS, GAP_PER_COST * costMs) - costMs));
      if (!this.waiting.has(key)) this.busyUntil.delete(key);
    };
    this.waiting.set(key, answer);
    this.busyUntil.set(key, answer.then(rest, rest));
    return answer;
  }

  private async whenThereIsRoom<Value>(work: () => Promise<Value>): Promise<Value> {
    if (this.running < MOST_AT_ONCE) this.running += 1;
    else await new Promise<void>((resolve) => this.queued.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.queued.shift();
      if (next) next();
      else this.running -= 1;
    }
  }
}
