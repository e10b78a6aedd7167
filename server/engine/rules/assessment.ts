import type { Decision } from '../decisions/decision';
import type { Assessment } from '../schemas/result';
import { peakOf, type CellState, type Congestion, type Hold, type Load, type LoadPcts } from '../state/model';
import type { Network } from '../state/network';
import { holdsLeft } from './holds';
import { shed } from './shedding';
import { breachesHolding } from './triggers';

/** The level that a report, or a hold that ran out, has found for a cell. */
interface Finding {
  readonly level: number;
  readonly load: Load;
  /** What is left of that load. */
  readonly estimate: LoadPcts;
  readonly holds: readonly Hold[];
}

export interface Assessed {
  readonly assessment: Assessment;
  readonly decisions: Decision[];
}

/** Puts a cell at a level, and sheds what that level calls for. */
export function assess(network: Network, cell: CellState, finding: Finding): Assessed {
  if (finding.level === 0 || finding.load.predatesShedding) return stepDown(network, cell, finding);
  const before = cell.congestion;
  // First, so that an observing cell's marks belong to the episode that this may begin.
  network.setCongestion(cell, congestionAt(finding, before, network.now));

  const { plan, decisions } = shed(network, cell, finding.load, finding.estimate);
  const estimate = network.isObserving(cell) ? finding.estimate : plan.estimate;
  const stuck = { unrelieved: plan.unrelieved, stuckAtLevel: plan.unrelieved && plan.remainingLevel };
  const shedAt = plan.steps.length > 0 && !network.isObserving(cell) ? network.now : before.shedAt;
  network.setCongestion(cell, congestionAt({ ...finding, estimate }, before, network.now, stuck, shedAt));
  return { assessment: describe(cell, finding, before, plan.estimate), decisions };
}

/** Puts a cell at a level without shedding, since all that this load may shed has been shed. */
export function stepDown(network: Network, cell: CellState, finding: Finding): Assessed {
  const before = cell.congestion;
  network.setCongestion(cell, congestionAt(finding, before, network.now, finding.level > 0 ? before : RELIEVED));
  return { assessment: describe(cell, finding, before, finding.estimate), decisions: [] };
}

const RELIEVED: Pick<Congestion, 'unrelieved' | 'stuckAtLevel'> = { unrelieved: null, stuckAtLevel: null };

function congestionAt(
  finding: Finding,
  before: Congestion,
  now: number,
  stuck = RELIEVED,
  shedAt = before.shedAt,
): Congestion {
  const { level, load, estimate, holds } = finding;
  const beginsEpisode = level > 0 && before.level === 0;
  const episodeSince = beginsEpisode ? now : before.episodeSince;
  return {
    level,
    levelSince: level === before.level ? (before.levelSince ?? now) : now,
    load,
    estimate,
    unrelieved: stuck.unrelieved,
    stuckAtLevel: stuck.stuckAtLevel,
    episode: before.episode + Number(beginsEpisode),
    episodeSince: level > 0 ? episodeSince : null,
    holds: holdsLeft(holds, level),
    restoredAt: before.restoredAt,
    shedAt,
  };
}

function describe(cell: CellState, { load, level }: Finding, before: Congestion, remaining: LoadPcts): Assessment {
  return {
    cell: cell.config.id,
    load,
    level,
    unrelieved: cell.congestion.unrelieved,
    previousLevel: before.level,
    previouslyUnrelieved: before.unrelieved,
    remainingLevel: cell.congestion.stuckAtLevel ?? 0,
    remainingPct: peakOf(remaining).pct,
    breaches: breachesHolding(cell),
  };
}
