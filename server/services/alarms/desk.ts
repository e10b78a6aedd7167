import { SECOND_MS } from '@/lib/time';
import type { Transaction } from '@/server/db/client';
import { cellEventsAfter, criticalLossesIn } from '@/server/db/queries/alarm-facts';
import { isDatabaseOutage, repeat, takingTurns, UnavailableError, type Commit } from '@/server/runtime';
import type { Basics } from '../context';
import { Receivers } from './receivers/receivers';
import type { Alarm } from './rules/alarm';
import type { Board } from './rules/board';
import { standingOf } from './rules/facts';
import { followFeeds } from './rules/feeds';
import { followFacts, review } from './rules/review';
import { SilenceWatch } from './rules/silence';
import { loadFeedStandings, loadLedger, writeLedger, type Ledger } from './store';

const ROUND_EVERY_MS = 500;
const FACTS_PER_ROUND = 2_000;
/** A longer gap between rounds means that the server was not listening: its machine slept, say. */
const LONGEST_GAP_MS = 15 * SECOND_MS;
const WRITE_LIMITS = { maxWait: 10 * SECOND_MS, timeout: 60 * SECOND_MS };

/**
 * Makes alarms from what the runtime has stored. It follows behind the runtime and has transactions of its own,
 * so nothing that goes wrong here can hold up the engine.
 */
export class AlarmDesk {
  readonly receivers: Receivers;
  private readonly silence: SilenceWatch;
  private readonly inTurn = takingTurns();
  /** Undefined whenever it might differ from the database. */
  private ledger: Ledger | undefined;
  private hasNewCellEvents = true;
  private lastEventId = 0;
  private heardAt = Date.now();
  private stopRounds: (() => Promise<void>) | undefined;

  constructor(private readonly basics: Basics) {
    this.receivers = new Receivers(basics, () => this.lastEventId);
    this.silence = new SilenceWatch(basics.silentAfterMs, basics.runtime.now());
  }

  async open(): Promise<void> {
    const { runtime, logger } = this.basics;
    runtime.on('commit', this.onCommit).on('reload', this.onReload);
    await this.catchUp();
    await this.receivers.start();
    this.stopRounds = repeat(ROUND_EVERY_MS, (stopping) =>
      this.catchUp(stopping).catch((error: unknown) => {
        // The runtime reports its own outages.
        if (error instanceof UnavailableError || isDatabaseOutage(error)) return;
        logger.error({ err: error }, 'Could not bring the alarms up to date');
      }),
    );
  }

  async stop(): Promise<void> {
    this.basics.runtime.off('commit', this.onCommit).off('reload', this.onReload);
    await Promise.all([this.stopRounds?.(), this.receivers.stop()]);
  }

  /** Resolves once the alarms account for all that was committed before the call. */
  async catchUp(stopping?: AbortSignal): Promise<void> {
    for (let behind = true; behind && !stopping?.aborted;)
      behind = await this.withLedger((ledger) => this.round(ledger));
  }

  /** Lets a person act on the open alarms, and gives those that changed. `alongside` shares the transaction. */
  handle(
    act: (board: Board, now: number) => void,
    alongside: (tx: Transaction, changed: readonly Alarm[]) => Promise<void>,
  ): Promise<Alarm[]> {
    const { runtime } = this.basics;
    return this.withLedger(async (ledger) => {
      act(ledger.board, await runtime.read(() => runtime.now()));
      return this.store(ledger, { alongside });
    });
  }

  private readonly onCommit = ({ cellEvents }: Commit): void => {
    if (cellEvents.length > 0) this.hasNewCellEvents = true;
  };

  private readonly onReload = (): void => {
    // The commit that failed may have been stored after all.
    this.hasNewCellEvents = true;
    this.silence.listenAfresh(this.basics.runtime.now());
  };

  private withLedger<Value>(work: (ledger: Ledger) => Promise<Value>): Promise<Value> {
    return this.inTurn(async () => {
      // Only the server that holds the database may take the ledger.
      if (this.basics.runtime.status.state !== 'ready') throw new UnavailableError();
      try {
        this.ledger ??= await loadLedger(this.basics.db);
        const value = await work(this.ledger);
        this.lastEventId = this.ledger.board.last.alarmEvent;
        return value;
      } catch (error) {
        this.ledger = undefined;
        this.hasNewCellEvents = true;
        throw error;
      }
    });
  }

  /** True if there is more history to follow. */
  private async round(ledger: Ledger): Promise<boolean> {
    const { db, runtime } = this.basics;
    const { board, followed } = ledger;
    const { standing, upTo } = await runtime.read((network) => ({
      standing: standingOf(network, runtime.now()),
      upTo: runtime.lastDecisionId,
    }));
    if (Date.now() - this.heardAt > LONGEST_GAP_MS) this.silence.listenAfresh(standing.now);
    this.heardAt = Date.now();

    const hasNewEvents = this.hasNewCellEvents;
    this.hasNewCellEvents = false;
    const after = followed.decision;
    const events = hasNewEvents ? await cellEventsAfter(db, followed.cellEvent, FACTS_PER_ROUND) : [];
    const losses = upTo > after ? await criticalLossesIn(db, { after, upTo }, FACTS_PER_ROUND) : [];
    const [moreEvents, moreLosses] = [events, losses].map((rows) => rows.at(FACTS_PER_ROUND - 1));
    if (moreEvents) this.hasNewCellEvents = true;
    const behind = (moreEvents ?? moreLosses) !== undefined;

    const facts = [...events, ...losses].sort((a, b) => a.at - b.at);
    followFacts(board, facts, standing);
    if (!behind) {
      review(board, standing, facts);
      this.silence.follow(board, standing);
      followFeeds(board, await loadFeedStandings(db), standing.now);
    }
    ledger.followed = { cellEvent: events.at(-1)?.id ?? followed.cellEvent, decision: moreLosses?.id ?? upTo };
    await this.store(ledger, { hasMoved: events.length > 0 || upTo > after });
    return behind;
  }

  private async store(
    ledger: Ledger,
    { hasMoved = false, alongside }: { hasMoved?: boolean; alongside?: Parameters<AlarmDesk['handle']>[1] },
  ): Promise<Alarm[]> {
    const changes = ledger.board.takeChanges();
    if (changes.alarms.length === 0 && !hasMoved) return [];
    await this.basics.db.$transaction(async (tx) => {
      await writeLedger(tx, ledger, changes);
      await alongside?.(tx, changes.alarms);
    }, WRITE_LIMITS);
    if (changes.alarms.length > 0) this.basics.pulses.touch('alarms');
    return changes.alarms;
  }
}

export async function openAlarmDesk(basics: Basics): Promise<AlarmDesk> {
  const desk = new AlarmDesk(basics);
  await desk.open();
  return desk;
}
