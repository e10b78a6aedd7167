import { Batcher, type Lane } from './batcher';

const MOST_UNANSWERED = 256;

/** Runs a batcher on the clock. While too many messages are unanswered, reports stay queued, and can still be replaced. */
export class Outbox<Item> {
  readonly batcher = new Batcher<Item>(0);
  private readonly unanswered = new Set<Promise<void>>();
  private timer: NodeJS.Timeout | undefined;
  private soon: NodeJS.Immediate | undefined;
  private stopped = false;

  /** `send` must not reject. */
  constructor(private readonly send: (batch: Item[]) => Promise<void>) {}

  /** Nothing goes before the end of this turn, so that what one commit causes can go together. */
  add(key: string, item: Item, lane: Lane): void {
    this.batcher.add(key, item, lane, performance.now());
    this.sendSoon();
  }

  flush(): void {
    this.batcher.flush();
    this.sendDue();
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  private sendSoon(): void {
    if (this.soon) return;
    this.soon = setImmediate(() => {
      this.soon = undefined;
      this.sendDue();
    });
  }

  private sendDue(): void {
    clearTimeout(this.timer);
    if (this.stopped) return;
    for (const batch of this.batcher.takeDue(performance.now(), MOST_UNANSWERED - this.unanswered.size)) {
      const sending: Promise<void> = this.send(batch).finally(() => {
        this.unanswered.delete(sending);
        this.sendSoon();
      });
      this.unanswered.add(sending);
    }
    const dueAt = this.batcher.nextDueAt;
    if (dueAt !== undefined && this.unanswered.size < MOST_UNANSWERED)
      this.timer = setTimeout(() => this.sendDue(), Math.max(0, dueAt - performance.now()));
  }
}
