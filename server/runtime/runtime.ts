import { EventEmitter } from 'node:events';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Database } from '@/server/db/client';
import type { Lease } from '@/server/db/lease/lease';
import type { LiveState } from '@/server/db/load-state';
import { statementFor, type CellEventRow, type StoredDecision } from '@/server/db/write-batch';
import { timeOf, type Network } from '@/server/engine';
import type { AnyCommand, PlaneResult, UserPlane } from '@/server/flows';
import { Batch } from './batch';
import { SteadyClock } from './clock';
import { causeOf, OUTAGE_WORDS, UnavailableError, type OutageCause } from './errors';
import { gather } from './gather';
import { JobQueue, type Change, type ChangeJob, type CommandsJob, type SubmitOptions } from './jobs';
import { Store, type Write } from './store';

const LEASE_POLL_MS = 100;

export interface Commit {
  readonly decisions: readonly StoredDecision[];
  readonly cellEvents: readonly CellEventRow[];
  readonly counts: { readonly ok: number; readonly refused: number };
  /** The ids of those that opened, changed, moved or ended. */
  readonly changedSessions: ReadonlySet<string>;
  readonly hasReports: boolean;
  readonly hasFlows: boolean;
  readonly reconfigured: boolean;
  /** From the first command applied until all was stored. */
  readonly durationMs: number;
}

export type RuntimeStatus =
  | { readonly state: 'ready' }
  | { readonly state: 'recovering'; readonly since: number; readonly cause: OutageCause }
  | { readonly state: 'stopped' };

export interface RuntimeOptions {
  readonly database: Pick<Database, 'db' | 'writer'>;
  /** While it is not sound, nothing is taken or shown. */
  readonly lease?: Lease;
  readonly logger: Logger;
  /** After this long without a report, a cell stops barring and throttling. Left out, it never does. */
  readonly silentAfterMs?: number | undefined;
  readonly clock?: () => number;
}

/** The one writer. It applies what is queued, stores it, and only then answers, shows or signals anything. */
export class Runtime extends EventEmitter<{ commit: [Commit]; outage: []; reload: [] }> {
  private live!: LiveState;
  private current: RuntimeStatus = { state: 'ready' };
  private readonly store: Store;
  private readonly queue = new JobQueue(() => this.live.network);
  private readonly clock: () => number;
  private working: Promise<void> | undefined;
  /** Readers who came while memory was ahead of the database. Undefined when it is not. */
  private heldReaders: (() => void)[] | undefined;
  /** Memory may differ from the database. */
  private isStale = false;
  private readonly stopping = new AbortController();

  private constructor(private readonly options: RuntimeOptions) {
    super();
    const steady = new SteadyClock();
    this.clock = options.clock ?? (() => steady.now(this.live.network.now));
    this.store = new Store(options.database);
  }

  static async start(options: RuntimeOptions): Promise<Runtime> {
    const runtime = new Runtime(options);
    await runtime.load();
    options.lease?.on('trouble', (error) => runtime.interrupt(error));
    return runtime;
  }

  get status(): RuntimeStatus {
    return this.current;
  }

  get holdsLease(): boolean {
    return this.options.lease?.isSound ?? true;
  }

  get queuedCommands(): number {
    return this.queue.depth;
  }

  get refusedForOverload(): number {
    return this.queue.refused;
  }

  /** Inside `read`, every decision up to this one is stored. */
  get lastDecisionId(): number {
    return this.live.nextDecisionId - 1;
  }

  /** The time that a command would be stamped with. It never goes back, even if the machine's clock does. */
  now(): number {
    return Math.max(this.clock(), this.live.network.now);
  }

  submit(commands: readonly AnyCommand[], options: SubmitOptions = {}): Promise<PlaneResult[]> {
    return new Promise((resolve, reject) => this.enqueue({ commands, ...options, resolve, reject }));
  }

  change<Value>(change: Change<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      let value: Value;
      this.enqueue({
        change: async (network, tx, plane) => {
          const finish = await change(network, tx, plane);
          return () => void (value = finish());
        },
        resolve: () => resolve(value),
        reject,
      });
    });
  }

  /** Looks at the network as committed. The reader must copy what it keeps, except sessions, which never change. */
  read<Value>(reader: (network: Network, plane: UserPlane) => Value): Promise<Value> {
    return new Promise((resolve, reject) => {
      const look = (): void => {
        try {
          this.assertReady();
          resolve(reader(this.live.network, this.live.plane));
        } catch (error) {
          reject(error instanceof Error ? error : new Error(String(error)));
        }
      };
      if (this.heldReaders && this.current.state === 'ready') this.heldReaders.push(look);
      else look();
    });
  }

  assertReady(): void {
    if (this.current.state === 'recovering') throw new UnavailableError(OUTAGE_WORDS[this.current.cause]);
    if (this.stopping.signal.aborted) throw new UnavailableError('Headroom is shutting down.');
    if (!this.holdsLease) throw new UnavailableError('This instance cannot confirm that it is still the active one.');
  }

  /** Takes no more work, and stores what it has already taken. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await this.working;
    this.current = { state: 'stopped' };
  }

  private async load(): Promise<void> {
    this.live = await this.store.load();
    this.live.network.silentAfterMs = this.options.silentAfterMs ?? Infinity;
  }

  private enqueue(job: CommandsJob | ChangeJob): void {
    this.assertReady();
    this.queue.push(job);
    this.working ??= this.work();
  }

  private async work(): Promise<void> {
    for (let isTrickling = false; ;) {
      // Lets callers of the same turn join the batch, and lets answers go out between batches.
      await nextTurn();
      if (isTrickling) await gather(this.queue);
      if (this.current.state === 'recovering') await this.recover();
      const next = this.queue.takeNext();
      if (!next) break;
      await (Array.isArray(next) ? this.runCommands(next) : this.runChange(next));
      // Calls came during that commit, so there is more than one caller. A lone one never waits.
      isTrickling = this.queue.depth > 0;
    }
    this.working = undefined;
  }

  private async runCommands(jobs: readonly CommandsJob[]): Promise<void> {
    const batch = new Batch(this.live);
    const now = this.clock();
    this.heldReaders = [];
    try {
      const applied = jobs.map((job) => {
        const { commands, backdated, receipt, peerState, followUp } = job;
        const results = commands.map((command) =>
          batch.apply(command, backdated ? Math.min(timeOf(command) ?? now, now) : now),
        );
        if (receipt) batch.receipts.push(receipt(results));
        if (peerState) batch.keepPeerState(peerState(results));
        for (const command of followUp?.(results) ?? []) batch.apply(command, now);
        return { job, results };
      });
      const further = applied.flatMap(({ job: { alongside }, results }): Write[] =>
        alongside ? [(tx) => alongside(tx, results)] : [],
      );
      await this.store.commit(statementFor(this.live, batch.rows()), further);
      for (const { job, results } of applied) job.resolve(results);
      this.announce(batch, false);
    } catch (error) {
      const failure = this.fail(error);
      for (const job of jobs) job.reject(failure);
    } finally {
      this.releaseReaders();
    }
  }

  private async runChange(job: ChangeJob): Promise<void> {
    const batch = new Batch(this.live);
    try {
      await this.store.transact(async (tx) => {
        const finish = await job.change(this.live.network, tx, this.live.plane);
        this.heldReaders = [];
        finish();
        await tx.$executeRaw(statementFor(this.live, batch.rows()));
      });
      job.resolve();
      this.announce(batch, true);
    } catch (error) {
      const memoryIsAhead = this.heldReaders !== undefined;
      job.reject(memoryIsAhead ? this.fail(error) : error);
    } finally {
      this.releaseReaders();
    }
  }

  private announce(batch: Batch, reconfigured: boolean): void {
    const { decisions, cellEvents, counts, changedSessions, hasReports, hasFlows } = batch;
    const durationMs = performance.now() - batch.startedAt;
    const commit = { decisions, cellEvents, counts, changedSessions, hasReports, hasFlows, reconfigured, durationMs };
    this.shielded(() => this.emit('commit', commit));
  }

  /** A listener's fault must not stop the writer. */
  private shielded(emit: () => void): void {
    try {
      emit();
    } catch (error) {
      this.options.logger.error({ err: error }, 'A listener to the runtime failed');
    }
  }

  private releaseReaders(): void {
    const readers = this.heldReaders ?? [];
    this.heldReaders = undefined;
    for (const look of readers) look();
  }

  /** Memory can no longer be trusted to equal the database, so the state is read again. */
  private fail(error: unknown): UnavailableError {
    this.isStale = true;
    this.interrupt(error);
    const cause = causeOf(error);
    const message = cause === 'full' ? OUTAGE_WORDS.full : 'Headroom could not confirm that this was stored.';
    return new UnavailableError(message, { cause: error });
  }

  /** Everything that waits fails, and nothing more is taken until the database is back. */
  private interrupt(error: unknown): void {
    const [before, cause] = [this.current, causeOf(error)];
    if (before.state === 'stopped' || (before.state === 'recovering' && before.cause === cause)) return;
    this.options.logger.error({ err: error }, OUTAGE_WORDS[cause]);
    this.current = { state: 'recovering', since: before.state === 'ready' ? this.now() : before.since, cause };
    this.queue.rejectAll(new UnavailableError(OUTAGE_WORDS[cause], { cause: error }));
    for (const look of this.heldReaders?.splice(0) ?? []) look();
    this.working ??= this.work();
    this.shielded(() => this.emit('outage'));
  }

  private async recover(): Promise<void> {
    while (!this.stopping.signal.aborted) {
      if (!this.holdsLease) {
        await sleep(LEASE_POLL_MS);
      } else if (this.isStale) {
        await this.reload().catch((error: unknown) => this.interrupt(error));
      } else {
        this.current = { state: 'ready' };
        this.options.logger.info('The database is back');
        this.shielded(() => this.emit('reload'));
        return;
      }
    }
  }

  private async reload(): Promise<void> {
    await this.store.rest(this.stopping.signal);
    if (this.stopping.signal.aborted) return;
    await this.load();
    this.isStale = false;
  }
}
