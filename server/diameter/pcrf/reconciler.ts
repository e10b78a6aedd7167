import { closeAction } from './actions';
import type { PcrfContext } from './context';
import { enforce } from './enforce';

const MOST_AT_ONCE = 256;
/** Longer than a gateway waits before it dials again, so that our own restart fails no action. */
const PATIENCE_MS = 60_000;

/** Decides when each session is brought into line: one RAR at a time per session, and a bounded number in all. */
export class Reconciler {
  private readonly due = new Set<string>();
  private readonly running = new Map<string, Promise<void>>();
  /** Sessions to try again, with when their wait began. */
  private readonly waiting = new Map<string, { since: number; ue: string }>();
  private stopped = false;

  constructor(private readonly context: PcrfContext) {}

  schedule(id: string): void {
    this.due.add(id);
    this.startSome();
  }

  /** For a session whose action is already on record as pending. */
  resume(id: string, ue: string): void {
    this.waiting.set(id, { since: performance.now(), ue });
    this.schedule(id);
  }

  retryWaiting(): void {
    for (const id of this.waiting.keys()) this.schedule(id);
  }

  /** Starts nothing more. What is under way ends once the connections close, and is taken up again at the next start. */
  async stop(closeConnections: () => Promise<void>): Promise<void> {
    this.stopped = true;
    await closeConnections();
    await Promise.all(this.running.values());
  }

  private startSome(): void {
    for (const id of this.due) {
      if (this.stopped || this.running.size >= MOST_AT_ONCE) return;
      if (this.running.has(id)) continue;
      this.due.delete(id);
      this.running.set(
        id,
        this.run(id).finally(() => {
          this.running.delete(id);
          this.startSome();
        }),
      );
    }
  }

  private async run(id: string): Promise<void> {
    const wait = this.waiting.get(id);
    const { since = performance.now(), ue = this.context.registry.get(id)?.ue ?? '' } = wait ?? {};
    try {
      const progress = await enforce(this.context, id, () => this.stopped || performance.now() - since < PATIENCE_MS);
      if (progress === 'waiting') return void this.waiting.set(id, { since, ue });
      if (progress === 'changed') this.due.add(id);
      else if (wait)
        await closeAction(this.context, { id, ue }, 'It was no longer needed by the time it could be sent.');
      this.waiting.delete(id);
    } catch (error) {
      const level = this.context.runtime.status.state === 'ready' && !this.stopped ? 'error' : 'debug';
      this.context.logger[level]({ err: error }, 'A gateway could not be brought into line');
      this.waiting.set(id, { since, ue });
    }
  }
}
