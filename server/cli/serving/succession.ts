import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Election } from '@/server/db/lease/election';
import type { Lease } from '@/server/db/lease/lease';
import { startTerm, type Instance, type Term } from './term';

/** After a takeover that failed, so that another standby gets its chance. */
const REST_MS = 2_000;

/** Keeps an instance active while it holds the lease, and standing by for it while it does not. */
export class Succession {
  /** Undefined while it stands by. */
  term: Term | undefined;
  private readonly election: Election;
  private readonly stopping = new AbortController();
  private following: Promise<void> | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly onChange: () => void,
  ) {
    this.election = new Election(instance.databaseUrl, instance.settings.mayHaveStandby);
  }

  /** Resolves once it is one or the other. A first term that cannot start is an error; later ones are tried again. */
  async start(signal: AbortSignal | undefined): Promise<void> {
    const lease = await this.election.winIfVacant();
    if (lease) this.term = await startTerm(this.instance, lease, signal);
    this.following = this.follow();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.following;
    this.election.close();
  }

  private async follow(): Promise<void> {
    const { http, logger } = this.instance;
    const { signal } = this.stopping;
    const onError = (error: unknown): void => logger.debug({ err: error }, 'Could not look at the lease');
    for (;;) {
      if (this.term) await this.seeOut(this.term);
      if (signal.aborted) return;
      http.withhold('standby');
      const lease = await this.election.waitToWin(signal, onError);
      if (lease) await this.takeOver(lease);
    }
  }

  private async seeOut(term: Term): Promise<void> {
    const over = AbortSignal.any([term.lease.ended, this.stopping.signal]);
    if (!over.aborted) await once(over, 'abort');
    if (this.stopping.signal.aborted) return term.stop();
    this.instance.logger.warn('Another instance has taken over; standing by');
    this.instance.http.withhold('standby');
    await term.stop();
    this.instance.http.dropConsoles();
    this.term = undefined;
    this.onChange();
  }

  private async takeOver(lease: Lease): Promise<void> {
    const { http, logger } = this.instance;
    const { signal } = this.stopping;
    logger.info({ term: lease.term }, 'Taking over as the active instance');
    http.withhold('starting');
    try {
      this.term = await startTerm(this.instance, lease, signal);
      this.onChange();
    } catch (error) {
      if (!signal.aborted) logger.error({ err: error }, 'Could not take over');
      await sleep(REST_MS, undefined, { signal }).catch(() => undefined);
    }
  }
}
