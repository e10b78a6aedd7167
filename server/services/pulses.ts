import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Runtime } from '@/server/runtime';
import { HEARTBEAT_MS, TOPICS, type Topic } from './schemas/live';

const MIN_GAP_MS = 150;

export type Revisions = Record<Topic, number>;

/**
 * Tells consoles what has changed, not how. Each topic has a revision that only rises, so a slow reader needs no
 * backlog: whenever it reads again, it gets the present.
 */
export class Pulses {
  private readonly revisions = Object.fromEntries(TOPICS.map((topic) => [topic, 0])) as Revisions;
  private readonly changes = new EventEmitter().setMaxListeners(0);
  private changeCount = 0;

  constructor(runtime: Runtime) {
    runtime.on('commit', ({ decisions, hasReports, hasFlows, reconfigured }) => {
      this.touch('network');
      if (decisions.length > 0) this.touch('decisions');
      if (hasReports) this.touch('samples');
      if (hasFlows || reconfigured) this.touch('flows');
      if (reconfigured) this.touch('config');
    });
    runtime.on('outage', () => this.touch());
    runtime.on('reload', () => this.touch(...TOPICS));
  }

  /** Without topics, it only sends the server's status early. */
  touch(...topics: Topic[]): void {
    for (const topic of topics) this.revisions[topic] += 1;
    this.changeCount += 1;
    this.changes.emit('change');
  }

  async *watch(signal: AbortSignal): AsyncGenerator<Revisions> {
    while (!signal.aborted) {
      const seen = this.changeCount;
      yield { ...this.revisions };
      await sleep(MIN_GAP_MS);
      if (this.changeCount !== seen) continue;
      await once(this.changes, 'change', { signal: AbortSignal.timeout(HEARTBEAT_MS) }).catch(() => undefined);
    }
  }
}
