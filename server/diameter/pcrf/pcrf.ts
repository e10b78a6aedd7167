import { sessionOf, type Network } from '@/server/engine';
import { isDatabaseOutage, repeat, UnavailableError, type Commit } from '@/server/runtime';
import type { Basics } from '@/server/services/context';
import type { PcrfSettings } from '@/server/services/schemas/signalling';
import type { Answer } from '../base/answers';
import type { Handler } from '../base/applications';
import type { DiameterNode } from '../base/node';
import type { Peer } from '../base/peer';
import type { Avps } from '../codec/avps';
import { APPLICATION, AVP, COMMAND } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';
import { stateIdOf, type Origin } from '../values/ids';
import { sessionsWithPendingActions } from './actions';
import { CellFinder } from './cells';
import type { PcrfContext } from './context';
import { forgetCalls } from './endings';
import { creditControl, forgetInTurn } from './gx';
import { isOrdinaryNewcomer, MOST_REQUESTS_TO_ADMIT } from './overload';
import { sessionsToProbe } from './probe';
import { changesBetween, provisionFor } from './provision';
import { Reconciler } from './reconciler';
import { Registry } from './registry';
import { authorise, terminate } from './rx';

const ROUND_MS = 1_000;

/** Headroom as the PCRF, on Gx and Rx. Start it before its node has peers. */
export class Pcrf {
  readonly registry: Registry;
  private readonly context: PcrfContext;
  private readonly reconciler: Reconciler;
  private readonly stateIds = new Map<string, number>();
  private inHand = 0;
  private stopRounds = (): Promise<void> => Promise.resolve();

  private constructor({ db, runtime, logger, pulses }: Basics, node: DiameterNode, settings: PcrfSettings) {
    this.registry = new Registry(db, runtime);
    const reconcile = (id: string): void => this.reconciler.schedule(id);
    this.context = {
      db,
      runtime,
      logger,
      pulses,
      node,
      settings,
      registry: this.registry,
      cells: new CellFinder(runtime),
      reconcile,
    };
    this.reconciler = new Reconciler(this.context);
  }

  static async start(basics: Basics, node: DiameterNode, settings: PcrfSettings): Promise<Pcrf> {
    const pcrf = new Pcrf(basics, node, settings);
    await pcrf.load();
    pcrf.serve();
    basics.runtime.on('commit', pcrf.onCommit).on('outage', pcrf.onOutage);
    pcrf.stopRounds = repeat(ROUND_MS, () => pcrf.makeRound());
    return pcrf;
  }

  /** Opting in to ending sessions, and the rate that stands in for it, hold for sessions that begin afterwards. */
  configure(settings: PcrfSettings): void {
    this.context.settings = settings;
    this.lookAt([...this.registry.all()].map(({ id }) => id));
  }

  /** It stops the node as well. */
  async stop(): Promise<void> {
    this.context.runtime.off('commit', this.onCommit).off('outage', this.onOutage);
    await Promise.all([this.stopRounds(), this.reconciler.stop(() => this.context.node.stop())]);
  }

  private serve(): void {
    const { node } = this.context;
    const gx = this.whenReady((avps, from) => creditControl(this.context, avps, from));
    const rx: Partial<Record<number, Handler>> = {
      [COMMAND.aa]: this.whenReady((avps, from) => authorise(this.context, avps, from)),
      [COMMAND.sessionTermination]: this.whenReady((avps) => terminate(this.context, avps)),
    };
    node.serve({ id: APPLICATION.gx, handlerFor: (command) => (command === COMMAND.creditControl ? gx : undefined) });
    node.serve({ id: APPLICATION.rx, handlerFor: (command) => rx[command] });
    node.on('up', (peer) => {
      this.noticeRestart(peer.originHost, peer.capabilities?.originStateId);
      this.reconciler.retryWaiting();
    });
  }

  private whenReady(work: (avps: Avps, from: Peer) => Promise<Answer>): Handler {
    const isKnownCall = (id: string): boolean => this.registry.idOfCall(id) !== undefined;
    return async (request, from) => {
      const { avps } = request;
      if (this.inHand >= MOST_REQUESTS_TO_ADMIT && isOrdinaryNewcomer(request, isKnownCall))
        throw new DiameterError(RESULT.tooBusy, 'Headroom has more requests in hand than it can take.');
      this.inHand += 1;
      try {
        this.context.runtime.assertReady();
        this.registry.assertCurrent();
        this.noticeRestart(avps.require(AVP.originHost), stateIdOf(avps, from));
        return await work(avps, from);
      } catch (error) {
        if (error instanceof UnavailableError) throw new DiameterError(RESULT.tooBusy, error.message);
        throw this.registry.isCurrent && !isDatabaseOutage(error)
          ? error
          : new DiameterError(RESULT.tooBusy, new UnavailableError().message);
      } finally {
        this.inHand -= 1;
      }
    };
  }

  /** RFC 6733 8.16: a higher Origin-State-Id means that the sessions of every lower one are gone. */
  private noticeRestart(originHost: string, stateId: number | undefined): void {
    const host = originHost.toLowerCase();
    if (!stateId || this.stateIds.get(host) === stateId) return;
    this.stateIds.set(host, stateId);
    const isLost = (session: { origin: Origin; originStateId?: number | undefined }): boolean =>
      (session.originStateId ?? stateId) < stateId && session.origin.host.toLowerCase() === host;
    for (const record of this.registry.all()) {
      if (isLost(record)) {
        forgetInTurn(this.context, record);
      } else if (record.calls.some(isLost)) {
        this.registry
          .revisit(record, (current) => forgetCalls(this.context, current, isLost))
          .catch(() => this.stateIds.delete(host));
      }
    }
  }

  private readonly onCommit = ({ changedSessions, decisions, reconfigured }: Commit): void => {
    if (reconfigured) this.context.cells.forget();
    this.lookAt([...changedSessions].filter((id) => this.registry.get(id)));
    if (decisions.length === 0) return;
    // A session can be throttled or dropped in the very batch that opens it, before the registry has heard of it.
    for (const id of changedSessions) {
      if (!this.registry.get(id) && this.registry.hasWorkOn(id)) this.reconciler.schedule(id);
    }
  };

  private readonly onOutage = (): void => {
    this.registry.noteOutage();
  };

  /** Most changes need no message, and this finds so for many sessions at the cost of one read. */
  private lookAt(ids: readonly string[]): void {
    if (ids.length === 0) return;
    this.context.runtime
      .read((network) => ids.filter((id) => this.mayDiffer(network, id)))
      .then(
        (differing) => differing.forEach(this.context.reconcile),
        () => undefined,
      );
  }

  private mayDiffer(network: Network, id: string): boolean {
    const [record, ue] = [this.registry.get(id), network.ueBySession.get(id)];
    if (!record || !ue || record.calls.length > 0) return record !== undefined;
    return (
      changesBetween(record.provisioned, provisionFor(record, sessionOf(ue, id), this.context.settings)) !== undefined
    );
  }

  private async load(): Promise<void> {
    const pending = await sessionsWithPendingActions(this.context);
    await this.registry.load();
    this.context.cells.forget();
    this.stateIds.clear();
    for (const { session, ue } of pending) this.reconciler.resume(session, ue);
    this.lookAt([...this.registry.all()].map(({ id }) => id));
  }

  private async makeRound(): Promise<void> {
    if (this.context.runtime.status.state !== 'ready') return;
    try {
      if (!this.registry.isCurrent) await this.load();
      this.reconciler.retryWaiting();
      for (const id of sessionsToProbe(this.context)) this.reconciler.scheduleIfRoom(id);
    } catch (error) {
      this.context.logger.debug({ err: error }, 'The PCRF missed a round');
    }
  }
}
