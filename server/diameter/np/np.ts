import type { Basics } from '@/server/services/context';
import type { NpSettings, NpStats } from '@/server/services/schemas/np';
import type { DiameterNode } from '../base/node';

export { serveNpReports } from './receiver';

/** Both ends of Np. Start it before its node has peers, and stop it before the node. */
export class Np {
  private constructor(
    readonly basics: Basics,
    readonly node: DiameterNode,
    public settings: NpSettings,
  ) {}

  static start(basics: Basics, node: DiameterNode, settings: NpSettings): Promise<Np> {
    return Promise.resolve(new Np(basics, node, settings));
  }

  get stats(): NpStats {
    const counts = { reportsCarried: 0, nrrsSent: 0, arrsSent: 0, queued: 0, failed: 0, retried: 0 };
    return { ...counts, contexts: 0, reportsReceived: 0, pcrfs: [] };
  }

  configure(settings: NpSettings): void {
    this.settings = settings;
  }

  stop(): Promise<void> {
    return Promise.resolve();
  }
}
