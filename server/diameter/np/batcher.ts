/** Reports that may share a message. */
export interface Lane {
  readonly name: string;
  /** With 1, each report goes alone and at once. */
  readonly maxReports: number;
}

interface Queue<Item> extends Lane {
  /** Oldest first. */
  readonly waiting: Map<string, { item: Item; dueAt: number }>;
}

/** Gathers reports into batches. It has no clock and sends nothing: the caller gives the time, and takes what is due. */
export class Batcher<Item> {
  private readonly queues = new Map<string, Queue<Item>>();
  private readonly queueByKey = new Map<string, Queue<Item>>();

  constructor(public maxDelayMs: number) {}

  get size(): number {
    return this.queueByKey.size;
  }

  /** When `takeDue` will next give something. Undefined while nothing waits. */
  get nextDueAt(): number | undefined {
    return this.queues.size > 0 ? Math.min(...Array.from(this.queues.values(), dueTimeOf)) : undefined;
  }

  has(key: string): boolean {
    return this.queueByKey.has(key);
  }

  keys(): Iterable<string> {
    return this.queueByKey.keys();
  }

  /** A newer report takes the place of a queued one with the same key, and keeps its deadline. */
  add(key: string, item: Item, { name, maxReports }: Lane, now: number): void {
    const id = `${maxReports} ${name}`;
    if (this.queueByKey.get(key)?.name !== id) this.remove(key);
    const queue: Queue<Item> = this.queues.get(id) ?? { name: id, maxReports, waiting: new Map() };
    queue.waiting.set(key, { item, dueAt: queue.waiting.get(key)?.dueAt ?? now + this.maxDelayMs });
    this.queues.set(id, queue);
    this.queueByKey.set(key, queue);
  }

  remove(key: string): void {
    const queue = this.queueByKey.get(key);
    if (!queue) return;
    this.queueByKey.delete(key);
    queue.waiting.delete(key);
    if (queue.waiting.size === 0) this.queues.delete(queue.name);
  }

  /** Makes all that waits due at once, as at the end of a cell. */
  flush(): void {
    for (const { waiting, maxReports } of this.queues.values()) {
      if (maxReports > 1) for (const entry of waiting.values()) entry.dueAt = -Infinity;
    }
  }

  /** The batches that are full, or whose oldest report has waited long enough. Lanes take turns. */
  takeDue(now: number, mostBatches = Infinity): Item[][] {
    const batches: Item[][] = [];
    for (const queue of this.queues.values()) {
      if (batches.length >= mostBatches) break;
      if (dueTimeOf(queue) <= now) batches.push(this.takeFrom(queue));
    }
    return batches;
  }

  private takeFrom(queue: Queue<Item>): Item[] {
    const batch: Item[] = [];
    for (const [key, { item }] of queue.waiting) {
      this.remove(key);
      if (batch.push(item) >= queue.maxReports) break;
    }
    // To the back, where the caller's loop meets it again.
    if (this.queues.delete(queue.name)) this.queues.set(queue.name, queue);
    return batch;
  }
}

function dueTimeOf({ waiting, maxReports }: Queue<unknown>): number {
  if (waiting.size >= maxReports) return -Infinity;
  const [oldest] = waiting.values();
  return oldest?.dueAt ?? Infinity;
}
