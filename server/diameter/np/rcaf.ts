import { networkName } from '@/server/engine';
import type { Basics } from '@/server/services/context';
import type { NpSettings, NpStats } from '@/server/services/schemas/np';
import { leniently, type Answer } from '../base/answers';
import type { DiameterNode } from '../base/node';
import type { Avps } from '../codec/avps';
import { AVP } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';
import { CLEAR, forgetPcrf, hasNews, type UeContext } from './context';
import { Contexts } from './contexts';
import { deliver, type Fate } from './courier';
import { Deadlines } from './deadlines';
import { Outbox } from './outbox';
import { Pcrfs } from './pcrfs';
import { keyOf, readSubscriber } from './reports';
import { amendRestriction, RUCI_ACTION } from './restriction';
import type { Sighting } from './sightings';

const MOST_ATTEMPTS = 5;
/** A PCRF that has been silent this often counts as gone. */
const MOST_SILENCES = 3;

export interface RcafLimits {
  readonly retryMs: number;
  /** Reports beyond this fail, and are sent at the next refresh. */
  readonly mostQueued: number;
}

/** Keeps each context's PCRF told of how it stands. */
export class Rcaf {
  readonly contexts: Contexts;
  readonly outbox: Outbox<UeContext>;
  private readonly pcrfs: Pcrfs;
  private readonly retries = new Deadlines();
  private readonly refreshes = new Deadlines();

  constructor(
    basics: Basics,
    node: DiameterNode,
    private readonly settings: () => NpSettings,
    private readonly limits: RcafLimits,
  ) {
    this.contexts = new Contexts(basics);
    this.pcrfs = new Pcrfs(settings);
    const parts = { node, pcrfs: this.pcrfs, contexts: this.contexts, settings, settle: this.settle };
    this.outbox = new Outbox(async (batch) => {
      for (const context of batch) context.sending = true;
      await deliver(parts, batch).catch((error: unknown) => {
        basics.logger.error({ err: error }, 'Np reports could not be sent');
        for (const context of batch) if (context.sending) this.settle(context, { kind: 'refused' });
      });
    });
  }

  get stats(): Omit<NpStats, 'reportsReceived'> {
    const waiting = this.named([...this.outbox.batcher.keys(), ...this.retries.keys()]);
    return { ...this.pcrfs.stats(waiting), contexts: this.contexts.byKey.size };
  }

  /** Nobody knows how long we were away, so every level that stands is told again. */
  async load(): Promise<void> {
    await this.contexts.load(this.pcrfs);
    for (const context of this.contexts.byKey.values()) {
      context.inDoubt = context.told.level > 0;
      if (context.pcrf) this.pcrfs.named(context.pcrf.host);
    }
  }

  reconfigure(): void {
    this.outbox.batcher.maxDelayMs = this.settings().maxDelayMs;
    this.pcrfs.forgetRefusals();
    this.refreshes.bringForward(this.nextRefresh());
  }

  /** A sighting that changes nothing is passed over, unless it is `afresh`. */
  see({ imsi, apn, session, standing }: Sighting, afresh = false): void {
    const known = this.contexts.byKey.get(keyOf({ imsi, apn }));
    if (!known && standing.level === 0) return;
    const context = known ?? this.contexts.add({ imsi, apn, told: CLEAR, restriction: {} });
    const isSame = standing.level === context.standing.level && standing.ecgi === context.standing.ecgi;
    if (isSame && session === context.session && !afresh) return;
    this.contexts.bind(context, session);
    context.standing = standing;
    this.review(context);
  }

  retryDue(now = performance.now()): void {
    for (const context of this.named(this.retries.takeDue(now))) this.review(context);
  }

  refreshDue(): void {
    for (const context of this.named(this.refreshes.takeDue(performance.now()))) {
      context.inDoubt ||= context.told.level > 0;
      this.review(context);
    }
  }

  /** A MUR. */
  async modify(avps: Avps): Promise<Answer> {
    const { imsi, apn } = readSubscriber(avps);
    const context = this.contexts.byKey.get(keyOf({ imsi, apn: networkName(apn) }));
    if (!context) throw new DiameterError(RESULT.userUnknown, 'There is no context for that IMSI and APN.');
    this.obey(context, avps);
    this.contexts.keep(context);
    this.review(context);
    await this.contexts.save();
    return { outcome: RESULT.success };
  }

  private obey(context: UeContext, avps: Avps): void {
    if (avps.get(AVP.ruciAction) === RUCI_ACTION.release) return this.disown(context);
    const wasDisabled = context.restriction.disabled;
    context.restriction = amendRestriction(context.restriction, avps);
    if (wasDisabled && !context.restriction.disabled) context.inDoubt ||= context.standing.level > 0;
  }

  /** It is reported again only if its level or cell changes, or at the next refresh. */
  private disown(context: UeContext): void {
    forgetPcrf(context);
    Object.assign(context, { unwanted: true, told: context.standing, inDoubt: false });
    this.refreshes.set(context.key, this.nextRefresh());
  }

  /** Queues its report, withdraws it, or lets the context go: whichever its state now calls for. */
  private review(context: UeContext): void {
    const { key, sending, unwanted, standing, session } = context;
    const { batcher } = this.outbox;
    if (sending) return;
    if (unwanted && standing.level === 0) return this.release(context);
    if (!hasNews(context)) {
      batcher.remove(key);
      this.retries.delete(key);
      context.attempts = 0;
      if (session === undefined || (!context.pcrf && standing.level === 0)) this.release(context);
    } else if (!this.retries.has(key)) {
      if (!batcher.has(key) && batcher.size + this.retries.size >= this.limits.mostQueued) this.giveUp(context);
      else this.outbox.add(key, context, this.pcrfs.laneFor(context));
    }
  }

  private readonly settle = (context: UeContext, fate: Fate): void => {
    context.sending = false;
    if (fate.kind === 'taken') this.confirm(context, fate);
    else if (fate.kind === 'unsent') this.retries.set(context.key, performance.now() + this.limits.retryMs);
    else if (fate.kind === 'unknown' && context.standing.level === 0) this.disown(context);
    else if (fate.kind === 'unknown' && !context.pcrf) this.abandon(context);
    else if (fate.kind === 'refused' || ++context.attempts >= MOST_ATTEMPTS) return this.giveUp(context);
    else this.tryAgain(context, fate.kind);
    this.review(context);
  };

  private confirm(context: UeContext, { standing, nra }: Extract<Fate, { kind: 'taken' }>): void {
    Object.assign(context, { told: standing, inDoubt: false, attempts: 0 });
    if (nra) {
      Object.assign(context, { pcrf: nra.pcrf, unwanted: undefined });
      leniently(() => this.obey(context, nra.avps));
    }
    if (standing.level > 0) this.refreshes.set(context.key, this.nextRefresh());
    else this.refreshes.delete(context.key);
    this.contexts.keep(context);
  }

  private abandon(context: UeContext): void {
    this.pcrfs.count(undefined, 'failed');
    context.attempts = 0;
    this.disown(context);
    this.contexts.keep(context);
  }

  private tryAgain(context: UeContext, why: Fate['kind']): void {
    const { pcrf, attempts, key } = context;
    this.pcrfs.count(pcrf?.host, 'retried');
    const isLost = pcrf && (why === 'gone' || why === 'unknown' || (why === 'silent' && attempts >= MOST_SILENCES));
    if (isLost || why === 'silent') context.inDoubt = true;
    if (isLost) forgetPcrf(context);
    else if (why !== 'singly') this.retries.set(key, performance.now() + this.limits.retryMs);
  }

  private giveUp(context: UeContext): void {
    this.pcrfs.count(context.pcrf?.host, 'failed');
    context.attempts = 0;
    if (context.session === undefined) this.release(context);
    else this.refreshes.set(context.key, this.nextRefresh());
  }

  private release(context: UeContext): void {
    this.outbox.batcher.remove(context.key);
    this.retries.delete(context.key);
    this.refreshes.delete(context.key);
    this.contexts.remove(context);
  }

  private nextRefresh(): number {
    return performance.now() + 1_000 * this.settings().refreshSeconds;
  }

  private named(keys: readonly string[]): UeContext[] {
    return keys.flatMap((key) => this.contexts.byKey.get(key) ?? []);
  }
}
