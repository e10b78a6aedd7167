import type { Decision } from '../decisions/decision';
import { hasCapacity } from '../schemas/cell';
import type { Rates } from '../schemas/primitives';
import type { Assessment } from '../schemas/result';
import { peakOf, type CellState, type Congestion, type Hold, type Load, type LoadPcts } from '../state/model';
import type { Network } from '../state/network';
import { mayShed } from './freshness';
import { holdsLeft } from './holds';
import { loadAfter } from './levels';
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
  const before = cell.congestion;
  if (finding.level === 0 || !mayShed(network, finding.load)) {
    // No shedding is tried, so what the last one came up against still stands, unless the cell is now below that.
    return setLevel(network, cell, finding, finding.level >= (before.stuckAtLevel ?? 0) ? before : RELIEVED);
  }
  // First, so that an observing cell's marks belong to the episode that this may begin.
  network.setCongestion(cell, congestionAt(finding, before, network.now));

  const { plan, decisions } = shed(network, cell, finding.load, finding.estimate);
  const acted = plan.steps.length > 0 && !network.isObserving(cell);
  network.setCongestion(cell, {
    ...cell.congestion,
    ...(acted && { estimate: plan.estimate, ...spend(finding.load, before, network.now) }),
    unrelieved: plan.unrelieved,
    stuckAtLevel: plan.unrelieved && plan.remainingLevel,
  });
  return { assessment: describe(cell, finding, before, plan.estimate), decisions };
}

/** Puts a cell at a level without shedding, since all that this load may shed has been shed. */
export function stepDown(network: Network, cell: CellState, finding: Finding): Assessed {
  return setLevel(network, cell, finding, finding.level > 0 ? cell.congestion : RELIEVED);
}

/** Sheds others in place of bearers that have come back, and no more than their rates call for. */
export function shedAgain(network: Network, cell: CellState, regained: Rates, bearers: number): Decision[] {
  const { level, load, estimate, unrelieved } = cell.congestion;
  if (level === 0 || !load || !estimate || !hasCapacity(cell.config) || network.isObserving(cell)) return [];
  const mostDrops = unrelieved === 'DROP_LIMIT' ? bearers : undefined;
  const { plan, decisions } = shed(network, cell, load, loadAfter(estimate, cell.config, regained), {
    mostDrops,
    metrics: undefined,
  });
  const stuck = { unrelieved: plan.unrelieved, stuckAtLevel: plan.unrelieved && plan.remainingLevel };
  network.setCongestion(cell, { ...cell.congestion, estimate: plan.estimate, ...stuck });
  return decisions;
}

type Stuck = Pick<Congestion, 'unrelieved' | 'stuckAtLevel'>;

const RELIEVED: Stuck = { unrelieved: null, stuckAtLevel: null };

function setLevel(network: Network, cell: CellState, finding: Finding, stuck: Stuck): Assessed {
  const before = cell.congestion;
  network.setCongestion(cell, congestionAt(finding, before, network.now, stuck));
  return { assessment: describe(cell, finding, before, finding.estimate), decisions: [] };
}

/** A measurement that has shed comes before that shedding, even by a clock that runs ahead. */
function spend(load: Load, { shedAt }: Congestion, now: number): Pick<Congestion, 'load' | 'shedAt'> {
  return {
    load: load.measuredAt === undefined ? load : { ...load, predatesShedding: true },
    shedAt: Math.max(now, load.measuredAt ?? now, shedAt ?? now),
  };
}

function congestionAt(finding: Finding, before: Congestion, now: number, stuck = RELIEVED): Congestion {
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
    shedAt: before.shedAt,
    passedOver: before.passedOver,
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
