import type { CellState, Rulebook } from '@/server/engine';

/** The live bearers of one QCI and ARP that are vulnerable, and not on a protected APN. */
export interface Sheddable {
  readonly qci: number;
  readonly arp: number;
  bearers: number;
}

export function countSheddable(cells: Iterable<CellState>, rulebook: Rulebook): Sheddable[] {
  const counts = new Map<number, Sheddable>();
  for (const cell of cells) {
    for (const { sessions } of cell.ues) {
      for (const session of sessions) {
        if (rulebook.protects(session)) continue;
        for (const { qci, arp } of session.bearers) {
          if (!arp.vulnerable) continue;
          const key = qci * 16 + arp.level;
          const count = counts.get(key);
          if (count) count.bearers += 1;
          else counts.set(key, { qci, arp: arp.level, bearers: 1 });
        }
      }
    }
  }
  return [...counts.values()];
}

export function totalOf(groups: readonly Sheddable[]): number {
  return groups.reduce((sum, { bearers }) => sum + bearers, 0);
}
