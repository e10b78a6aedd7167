import type { Decision } from '../decisions/decision';
import type { Assessment } from '../schemas/result';
import { peakOf, type CellState, type Hold, type Load, type LoadPcts } from '../state/model';
import type { Network } from '../state/network';
import { holdsLeft } from './holds';
import { shed } from './shedding';

interface Finding {
  readonly level: number;
  readonly load: Load;
  /** What is left of that load. */
  readonly estimate: LoadPcts;
  readonly holds: readonly Hold[];
}

/** Puts a cell at the level that was found for it, and sheds what that level calls for. */
export function assess(
  network: Network,
  cell: CellState,
  finding: Finding,
): { assessment: Assessment; decisions: Decision[] } {
  const { level, load, estimate } = finding;
  const before = cell.congestion;
  const beginsEpisode = level > 0 && before.level === 0;
  network.setCongestion(cell, {
    level,
    levelSince: level === before.level ? (before.levelSince ?? network.now) : network.now,
    load,
    estimate,
    unrelieved: null,
    stuckAtLevel: null,
    episode: before.episode + Number(beginsEpisode),
    episodeSince: beginsEpisode ? network.now : level > 0 ? before.episodeSince : null,
    holds: holdsLeft(finding.holds, level),
    restoredAt: before.restoredAt,
  });

  const shedding = level > 0 ? shed(network, cell, finding) : undefined;
  const { unrelieved = null, remainingLevel = 0, estimate: remaining = estimate } = shedding?.plan ?? {};
  if (shedding) {
    const left = network.isObserving(cell) ? estimate : remaining;
    network.setCongestion(cell, {
      ...cell.congestion,
      estimate: left,
      unrelieved,
      stuckAtLevel: unrelieved && remainingLevel,
    });
  }
  const assessment: Assessment = {
    cell: cell.config.id,
    load,
    level,
    unrelieved,
    previousLevel: before.level,
    previouslyUnrelieved: before.unrelieved,
    remainingLevel,
    remainingPct: peakOf(remaining).pct,
  };
  return { assessment, decisions: shedding?.decisions ?? [] };
}
