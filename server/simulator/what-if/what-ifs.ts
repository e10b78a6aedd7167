import { MINUTE_MS } from '@/lib/time';
import type { WhatIfJob, WhatIfs } from '@/server/services/lab/port';
import { RunQueue } from '../jobs/queue';
import { runInThread } from '../jobs/run-in-thread';

const TIME_LIMIT_MS = 15 * MINUTE_MS;

export class ThreadedWhatIfs extends RunQueue implements WhatIfs {
  readonly edition = 1;

  submit(id: string, { plan, read, keep }: WhatIfJob): void {
    this.enqueue(id, async (turn) => {
      const job = { ...turn, data: plan, timeLimitMs: TIME_LIMIT_MS, answer: read };
      await keep(await runInThread('simulator/what-if/what-if', job));
    });
  }
}
