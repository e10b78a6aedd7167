import type { NpCounts, NpPcrfStats, NpSettings } from '@/server/services/schemas/np';
import type { Lane } from './batcher';
import type { UeContext } from './context';
import { laneOf, type Terms } from './extension';

/** After this, a PCRF that refused an ARR is offered one again: it may have been upgraded, or only briefly ill. */
const FALLBACK_MS = 10 * 60_000;
const SINGLY: Terms = { maxReports: 1, lanes: 1 };

export interface StoredPcrf {
  readonly host: string;
  /** What it has said that it can take, if it is a Headroom. */
  agreed?: Terms | undefined;
}

interface Pcrf extends StoredPcrf {
  readonly counts: NpCounts;
  refusedAt: number;
  lastProblem: string | null;
}

function noCounts(): NpCounts {
  return { reportsCarried: 0, nrrsSent: 0, arrsSent: 0, queued: 0, failed: 0, retried: 0 };
}

/** The PCRFs that have answered us: what each can take, and what each has been sent. */
export class Pcrfs {
  private readonly byHost = new Map<string, Pcrf>();
  private readonly total = noCounts();

  constructor(private readonly settings: () => NpSettings) {}

  named(name: string): Pcrf {
    const host = name.toLowerCase();
    const pcrf = this.byHost.get(host) ?? { host, counts: noCounts(), refusedAt: -Infinity, lastProblem: null };
    this.byHost.set(host, pcrf);
    return pcrf;
  }

  fallBack(host: string): void {
    this.named(host).refusedAt = performance.now();
  }

  hasFallenBack(host: string): boolean {
    return performance.now() - this.named(host).refusedAt < FALLBACK_MS;
  }

  forgetRefusals(): void {
    for (const pcrf of this.byHost.values()) pcrf.refusedAt = -Infinity;
  }

  /** The strictest of our own limit, the one configured for it and the one that it has stated. */
  termsWith(name: string | undefined): Terms {
    const { aggregation, maxReports, peers } = this.settings();
    if (name === undefined || !aggregation) return SINGLY;
    const { host, agreed } = this.named(name);
    const listed = peers.find(({ originHost }) => originHost.toLowerCase() === host);
    if (!(listed ? listed.aggregation : agreed) || this.hasFallenBack(host)) return SINGLY;
    return {
      maxReports: Math.min(maxReports, listed?.maxReports ?? Infinity, agreed?.maxReports ?? Infinity),
      lanes: agreed && agreed.lanes > 1 ? agreed.lanes : (listed?.lanes ?? 1),
    };
  }

  laneFor({ imsi, pcrf }: UeContext): Lane {
    const { maxReports, lanes } = this.termsWith(pcrf?.host);
    return { name: pcrf ? `${pcrf.host.toLowerCase()} ${laneOf(imsi, lanes)}` : '', maxReports };
  }

  count(host: string | undefined, what: keyof NpCounts, amount = 1): void {
    this.total[what] += amount;
    this.credit(host, what, amount);
  }

  /** For one PCRF alone, as when the total had it before anybody knew who would answer. */
  credit(host: string | undefined, what: keyof NpCounts, amount = 1): void {
    if (host !== undefined) this.named(host).counts[what] += amount;
  }

  stats(waiting: readonly UeContext[]): NpCounts & { pcrfs: NpPcrfStats[] } {
    const queued = new Map<string | undefined, number>();
    for (const { pcrf } of waiting) {
      const host = pcrf?.host.toLowerCase();
      queued.set(host, (queued.get(host) ?? 0) + 1);
    }
    const pcrfs = [...this.byHost.values()].map(({ host, counts, lastProblem }) => {
      const terms = this.termsWith(host);
      return {
        host,
        ...counts,
        queued: queued.get(host) ?? 0,
        aggregates: terms.maxReports > 1,
        ...terms,
        lastProblem,
      };
    });
    return { ...this.total, queued: waiting.length, pcrfs: pcrfs.sort((a, b) => a.host.localeCompare(b.host)) };
  }
}
