/** By the database's clock. */
export const LEASE_MS = 4_000;
export const BEAT_EVERY_MS = 500;

/**
 * Gives a row unless the term has ended. It is one message, so a process that freezes cannot keep the row locked, and
 * it does not wait for a busy disk.
 */
export function renewal(term: number, also = ''): string {
  return `SET LOCAL synchronous_commit = off;
          UPDATE lease SET renewed_at = clock_timestamp() ${also} WHERE term = ${term} RETURNING term`;
}

/** What the main thread and its stand-in both know, on the process's monotonic clock. */
export class Stamps {
  private readonly slots: BigInt64Array;

  constructor(readonly memory = new SharedArrayBuffer(2 * BigInt64Array.BYTES_PER_ELEMENT)) {
    this.slots = new BigInt64Array(memory);
  }

  /** Since the last renewal was sent, which is before Postgres dated it. */
  get sinceRenewalMs(): number {
    return this.since(0);
  }

  get sinceMainThreadMs(): number {
    return this.since(1);
  }

  noteRenewal(sentAt: bigint): void {
    Atomics.store(this.slots, 0, sentAt);
  }

  noteMainThread(): void {
    Atomics.store(this.slots, 1, process.hrtime.bigint());
  }

  private since(slot: number): number {
    return Number(process.hrtime.bigint() - Atomics.load(this.slots, slot)) / 1e6;
  }
}
