import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import { spawnWorker } from '@/server/workers/spawn';
import { urlForTerm } from '../fence';
import type { Line } from './line';
import type { StandInTask } from './stand-in.worker';
import { BEAT_EVERY_MS, LEASE_MS, renewal, Stamps } from './terms';

/** The right to be the active instance, kept up by a heartbeat. `trouble` is a beat that failed. */
export class Lease extends EventEmitter<{ trouble: [error: unknown] }> {
  /** The database, for this term only. */
  readonly url: string;
  private readonly ending = new AbortController();
  private readonly stamps = new Stamps();
  private readonly standIn: Worker | undefined;
  private readonly beating: Promise<void>;
  private isAnswered = true;

  constructor(
    private readonly line: Line,
    readonly term: number,
    /** Whether a standby could be waiting for it to lapse. */
    private readonly isContested: boolean,
  ) {
    super();
    this.url = urlForTerm(line.url, term);
    this.stamps.noteRenewal(process.hrtime.bigint());
    this.beating = this.keepBeating();
    const workerData: StandInTask = { url: line.url, term, memory: this.stamps.memory };
    if (isContested) this.standIn = spawnWorker('db/lease/stand-in', { workerData });
    this.standIn?.on('error', (error) => this.emit('trouble', error));
  }

  /** Aborted once another instance has taken over, or the lease is released. */
  get ended(): AbortSignal {
    return this.ending.signal;
  }

  /** False from the very moment that a frozen process wakes, before it has heard what became of its lease. */
  get isSound(): boolean {
    return this.isAnswered && !this.ended.aborted && !(this.isContested && this.stamps.sinceRenewalMs > LEASE_MS);
  }

  /** Lets a standby take over at once. */
  async release(): Promise<void> {
    this.ending.abort();
    await Promise.all([this.beating, this.standIn?.terminate()]);
    if (this.isAnswered) await this.line.ask(renewal(this.term, ', pid = NULL')).catch(() => undefined);
    this.line.hangUp();
  }

  private async keepBeating(): Promise<void> {
    while (!this.ended.aborted) {
      this.stamps.noteMainThread();
      const sentAt = process.hrtime.bigint();
      try {
        const renewed = await this.line.ask(renewal(this.term, ', pid = pg_backend_pid()'));
        if (renewed.length === 0) this.ending.abort();
        else this.stamps.noteRenewal(sentAt);
        this.isAnswered = true;
      } catch (error) {
        this.isAnswered = false;
        this.emit('trouble', error);
      }
      await sleep(BEAT_EVERY_MS, undefined, { signal: this.ended }).catch(() => undefined);
    }
  }
}
