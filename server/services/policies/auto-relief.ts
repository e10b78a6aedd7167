import { formatDuration, MINUTE_MS, SECOND_MS } from '@/lib/time';
import { formatPct } from '@/lib/units';
import type { Transaction } from '@/server/db/client';
import { readSetting, writeSetting } from '@/server/db/settings';
import type { CellState, Network } from '@/server/engine';
import { repeat } from '@/server/runtime';
import { HEADROOM_ITSELF } from '../access';
import { audit } from '../audit';
import type { Basics, Context } from '../context';
import { autoReliefSchema, type AutoReliefSettings } from '../schemas/policies';
import { isStuck, proposeRelief } from './relief';
import { isSilent } from './snapshot';
import { storeVersion } from './versions';

const SETTING = 'auto-relief';
const LOOK_EVERY_MS = 5 * SECOND_MS;
/** A search that found nothing is not worth repeating at every look. */
const SEARCH_AGAIN_MS = MINUTE_MS;

export function readAutoRelief(db: Transaction): Promise<AutoReliefSettings> {
  return readSetting(db, SETTING, autoReliefSchema);
}

export function saveAutoRelief({ runtime, actor }: Context, after: AutoReliefSettings): Promise<void> {
  return runtime.change(async (_network, tx) => {
    const before = await readAutoRelief(tx);
    await writeSetting(tx, SETTING, after);
    const summary = after.enabled
      ? `Set automatic relief to act after ${after.afterMinutes} min, on ARP ${after.arpFloor} or worse, resting ${after.restMinutes} min between changes.`
      : 'Set automatic relief to off.';
    await audit(tx, actor, { action: 'relief.configure', target: 'Automatic relief', summary, before, after });
    return () => undefined;
  });
}

export function startAutoRelief(basics: Basics): () => Promise<void> {
  const relief = new AutoRelief(basics);
  return repeat(LOOK_EVERY_MS, (stopping) =>
    relief
      .look(basics.runtime.now(), stopping)
      .catch((error: unknown) => basics.logger.warn({ err: error }, 'Could not look for cells to relieve')),
  );
}

interface Stuck {
  readonly cell: string;
  readonly policy: string;
  readonly episode: number;
  readonly since: number;
  searchedAt: number;
}

/** Activates the proposal for a cell that stays stuck, within the bounds that an administrator has set. */
export class AutoRelief {
  private stuck = new Map<string, Stuck>();
  /** A cell gets one change an episode, so that a person who rolls it back has the last word. */
  private readonly relievedEpisodes = new Map<string, number>();

  constructor(private readonly basics: Basics) {}

  async look(now: number, stopping?: AbortSignal): Promise<void> {
    const { runtime, db } = this.basics;
    if (runtime.status.state !== 'ready') {
      this.stuck.clear();
      return;
    }
    this.stuck = await runtime.read((network) => this.findStuck(network, now));
    if (this.stuck.size === 0) return;
    const settings = await readAutoRelief(db);
    if (!settings.enabled) return;

    for (const stuck of this.stuck.values()) {
      if (stopping?.aborted) return;
      const due = now - stuck.since >= settings.afterMinutes * MINUTE_MS && now - stuck.searchedAt >= SEARCH_AGAIN_MS;
      if (!due) continue;
      const restFrom = new Date(now - settings.restMinutes * MINUTE_MS);
      if (await db.policyVersion.count({ where: { policyName: stuck.policy, createdAt: { gt: restFrom } } })) continue;
      stuck.searchedAt = now;
      if (await this.relieve(stuck, settings, now)) return;
    }
  }

  private findStuck(network: Network, now: number): Map<string, Stuck> {
    const cells = [...network.cells.values()].filter((cell) => this.mayRelieve(network, cell));
    return new Map(
      cells.map(({ config: { id, policy }, congestion: { episode } }) => {
        const known = this.stuck.get(id);
        const continues = known?.episode === episode && known.policy === policy;
        return [id, continues ? known : { cell: id, policy, episode, since: now, searchedAt: -Infinity }];
      }),
    );
  }

  private mayRelieve(network: Network, cell: CellState): boolean {
    return (
      isStuck(cell) &&
      network.brake.engagedAt === null &&
      !network.isObserving(cell) &&
      !isSilent(this.basics, cell) &&
      this.relievedEpisodes.get(cell.config.id) !== cell.congestion.episode
    );
  }

  private async relieve(stuck: Stuck, { arpFloor }: AutoReliefSettings, now: number): Promise<boolean> {
    const relief = await proposeRelief(this.basics, stuck.cell, arpFloor);
    if (relief?.proposal?.outcome.level !== 0 || relief.proposal.outcome.blindLevel) return false;
    const { ref, active, loadPct, proposal } = relief;

    return this.basics.runtime.change(async (network, tx) => {
      // Anything may have changed during the search.
      const settings = await readAutoRelief(tx);
      const cell = network.cells.get(stuck.cell);
      const allowed = settings.enabled && settings.arpFloor === arpFloor;
      if (!allowed || cell?.rulebook.ref !== ref || !this.mayRelieve(network, cell)) return () => false;

      const note = `Automatic relief: ${stuck.cell} was stuck for ${formatDuration(now - stuck.since)}, at ${formatPct(loadPct)}`;
      const save = { name: ref.name, policy: { ...active, levels: proposal.levels }, note };
      const activate = await storeVersion(network, tx, HEADROOM_ITSELF, save, 'policy.relieve');
      return () => {
        activate();
        this.relievedEpisodes.set(stuck.cell, stuck.episode);
        return true;
      };
    });
  }
}
