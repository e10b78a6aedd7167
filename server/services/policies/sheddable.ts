import type { CellState, Rulebook, Ue } from '@/server/engine';
import type { Basics } from '../context';

/** The live bearers of one QCI and ARP that are vulnerable, and not on a protected APN. */
export interface Sheddable {
  readonly qci: number;
  readonly arp: number;
  bearers: number;
}

export class SheddableTally {
  private readonly counts = new Map<number, Sheddable>();

  constructor(private readonly rulebook: Rulebook) {}

  get groups(): Sheddable[] {
    return [...this.counts.values()];
  }

  addUe({ sessions }: Ue): void {
    for (const session of sessions) {
      if (this.rulebook.protects(session)) continue;
      for (const { qci, arp } of session.bearers) {
        if (!arp.vulnerable) continue;
        const key = qci * 16 + arp.level;
        const count = this.counts.get(key);
        if (count) count.bearers += 1;
        else this.counts.set(key, { qci, arp: arp.level, bearers: 1 });
      }
    }
  }
}

export function countSheddable(cells: Iterable<CellState>, rulebook: Rulebook): Sheddable[] {
  const tally = new SheddableTally(rulebook);
  for (const cell of cells) for (const ue of cell.ues) tally.addUe(ue);
  return tally.groups;
}

/** In all the cells of a policy. */
export function surveySheddable({ surveys }: Basics, rulebook: Rulebook): Promise<Sheddable[]> {
  return surveys.share(['sheddable', rulebook.ref], async () => {
    const tally = new SheddableTally(rulebook);
    await surveys.walkUes((ue) => ue.cell.config.policy === rulebook.ref.name && tally.addUe(ue));
    return tally.groups;
  });
}

export function totalOf(groups: readonly Sheddable[]): number {
  return groups.reduce((sum, { bearers }) => sum + bearers, 0);
}
