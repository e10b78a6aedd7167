import type { Network } from '@/server/engine';
import { repeat, UnavailableError, type Commit } from '@/server/runtime';
import type { Basics } from '@/server/services/context';
import type { NpSettings, NpStats } from '@/server/services/schemas/np';
import type { DiameterNode } from '../base/node';
import { APPLICATION, COMMAND } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';
import { Levels } from './levels';
import { Rcaf, type RcafLimits } from './rcaf';
import { npHandler, reportHandlers, type Handlers } from './receiver';
import { Releases } from './releases';
import { Lookout } from './sightings';

export { serveNpReports } from './receiver';

export interface NpLimits extends RcafLimits {
  readonly roundMs: number;
}

const DEFAULT_LIMITS: NpLimits = { roundMs: 500, retryMs: 2_000, mostQueued: 200_000 };

/** Both ends of Np. Start it before its node has peers, and stop it before the node. */
export class Np {
  private readonly rcaf: Rcaf;
  private readonly lookout: Lookout;
  private readonly releases: Releases;
  private readonly levels: Levels;
  /** True while the RCAF may have missed something, until it has looked at everything. */
  private behind = true;
  private stopRounds = (): Promise<void> => Promise.resolve();

  private constructor(
    private readonly basics: Basics,
    private readonly node: DiameterNode,
    private settings: NpSettings,
    limits: NpLimits,
  ) {
    const current = (): NpSettings => this.settings;
    this.rcaf = new Rcaf(basics, node, current, limits);
    this.lookout = new Lookout(current);
    this.releases = new Releases(node);
    this.levels = new Levels(basics, this.releases, current);
  }

  static async start(basics: Basics, node: DiameterNode, settings: NpSettings, given?: Partial<NpLimits>): Promise<Np> {
    const limits = { ...DEFAULT_LIMITS, ...given };
    const np = new Np(basics, node, settings, limits);
    await np.rcaf.load();
    await np.levels.load();
    np.serve();
    np.configure(settings);
    basics.runtime.on('commit', np.onCommit).on('outage', np.onOutage);
    node.on('up', np.onPeerUp);
    np.stopRounds = repeat(limits.roundMs, () => np.makeRound().catch(np.onMissed));
    return np;
  }

  get stats(): NpStats {
    return { ...this.rcaf.stats, reportsReceived: this.levels.reportsReceived };
  }

  configure(settings: NpSettings): void {
    this.settings = settings;
    this.rcaf.reconfigure();
    this.behind = true;
    this.catchUp().catch(this.onMissed);
  }

  /** What is still queued is not lost: the next start finds it by comparing the network with what was stored. */
  async stop(): Promise<void> {
    this.basics.runtime.off('commit', this.onCommit).off('outage', this.onOutage);
    this.node.off('up', this.onPeerUp);
    this.rcaf.outbox.stop();
    this.releases.stop();
    await this.stopRounds();
    await this.rcaf.contexts.save();
  }

  private serve(): void {
    const handlers: Handlers = {
      ...reportHandlers(this.node, {
        terms: () => {
          const { aggregation, maxReports, lanes } = this.settings;
          return { maxReports: aggregation ? maxReports : 1, lanes };
        },
        take: (reports, rcaf) =>
          this.levels.take(reports, rcaf).catch((error: unknown) => {
            throw error instanceof UnavailableError ? new DiameterError(RESULT.tooBusy, error.message) : error;
          }),
      }),
      [COMMAND.modifyUeContext]: npHandler((avps) => this.rcaf.modify(avps)),
    };
    this.node.serve({ id: APPLICATION.np, handlerFor: (command) => handlers[command] });
  }

  private readonly onCommit = ({ cellEvents, changedSessions, reconfigured }: Commit): void => {
    this.levels.releaseEnded(changedSessions).catch(this.onMissed);
    if (!this.settings.reporting && this.rcaf.contexts.byKey.size === 0) return;
    this.basics.runtime
      .read((network) => {
        this.lookAtCells(network, reconfigured ? network.cells.keys() : cellEvents.map(({ cell }) => cell));
        this.lookAtSessions(network, changedSessions);
      })
      .catch(this.onMissed);
  };

  private readonly onPeerUp = (): void => this.rcaf.retryDue(Infinity);

  private readonly onOutage = (): void => {
    this.behind = true;
    this.levels.distrust();
  };

  private readonly onMissed = (error: unknown): void => {
    this.behind = true;
    this.basics.logger[error instanceof UnavailableError ? 'debug' : 'error']({ err: error }, 'Np fell behind');
  };

  private lookAtCells(network: Network, ids: Iterable<string>): void {
    for (const id of ids) {
      const sightings = this.lookout.atCell(network, id);
      for (const sighting of sightings) this.rcaf.see(sighting);
      if (sightings.length > 0 && this.settings.flushEachCell) this.rcaf.outbox.flush();
    }
  }

  private lookAtSessions(network: Network, ids: Iterable<string>): void {
    for (const id of ids) {
      const known = this.rcaf.contexts.bySession.get(id);
      if (known) this.rcaf.see(this.lookout.atSubscriber(network, known));
      const newcomer = this.lookout.atNewcomer(network, id);
      if (newcomer) this.rcaf.see(newcomer);
    }
  }

  private catchUp(): Promise<void> {
    return this.basics.runtime.read((network) => {
      if (!this.behind) return;
      this.behind = false;
      this.lookout.forget();
      for (const context of [...this.rcaf.contexts.byKey.values()])
        this.rcaf.see(this.lookout.atSubscriber(network, context), true);
      this.lookAtCells(network, network.cells.keys());
    });
  }

  private async makeRound(): Promise<void> {
    this.rcaf.retryDue();
    this.rcaf.refreshDue();
    if (this.basics.runtime.status.state !== 'ready') return;
    await this.catchUp();
    await this.levels.load();
    await this.levels.endLapsed();
    await this.rcaf.contexts.save();
  }
}
