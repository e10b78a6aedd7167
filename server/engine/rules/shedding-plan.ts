import type { LevelRow } from '../schemas/policy';
import type { Unrelieved } from '../schemas/result';
import { peakOf, type Bearer, type CellState, type LoadPcts, type Session } from '../state/model';
import type { Rulebook } from '../state/rulebook';
import { sessionsIn } from '../state/views';
import { withoutBearer } from './binding';
import { levelFor, loadAfter } from './levels';
import { SheddingQueue, throttleFor, type Candidate } from './shedding-queue';
import { withCap } from './throttling';

export interface SheddingStep {
  readonly bearer: Bearer;
  /** Undefined for a drop. */
  readonly throttleKbps: number | undefined;
  readonly row: LevelRow;
  readonly candidates: number;
  readonly estimatedBeforePct: number;
  readonly estimatedAfterPct: number;
}

export interface SheddingPlan {
  readonly steps: readonly SheddingStep[];
  readonly drops: number;
  readonly unrelieved: Unrelieved | null;
  readonly remainingLevel: number;
  readonly estimate: LoadPcts;
}

export interface SheddingQuestion {
  /** The cell's own, or a draft that can carry all its bearers. */
  readonly rulebook: Rulebook;
  readonly level: number;
  readonly load: LoadPcts;
  readonly dropsBeforeBrake?: number;
}

/**
 * Who would be throttled or dropped, in order, until the estimated load leaves every level. The criteria relax as
 * that estimate falls. It changes nothing, so observing cells and previews can ask the same question.
 */
export function planShedding(cell: Pick<CellState, 'config' | 'ues'>, question: SheddingQuestion): SheddingPlan {
  const { rulebook, level, load, dropsBeforeBrake = Infinity } = question;
  const { maxDropsPerReport } = rulebook.policy;
  // A higher level whose hold is still running may not act yet.
  const levels = rulebook.policy.levels.filter((each) => each.level <= level);
  const sessions = new PlannedSessions(cell);
  const steps: SheddingStep[] = [];
  const change = { dlKbps: 0, ulKbps: 0 };
  let drops = 0;
  let estimate = load;
  let row = levelFor(levels, level, peakOf(load).pct);
  let queue: SheddingQueue | undefined;
  const stop = (unrelieved: Unrelieved | null): SheddingPlan => ({
    steps,
    drops,
    unrelieved,
    remainingLevel: row?.level ?? 0,
    estimate,
  });

  while (row) {
    if (drops >= maxDropsPerReport && row.throttleKbps === undefined) return stop('DROP_LIMIT');
    const criteria = { row, dl: estimate.dlPct >= row.exitPct, ul: estimate.ulPct >= row.exitPct };
    if (!queue?.serves(criteria)) queue = new SheddingQueue(sessions.all(), rulebook, criteria);
    const candidates = steps.length + queue.size;
    const next = queue.takeCandidate();
    if (!next) return stop('NO_CANDIDATES');

    const { bearer } = next;
    const throttleKbps = throttleFor(bearer, row);
    if (throttleKbps === undefined) {
      if (drops >= maxDropsPerReport) return stop('DROP_LIMIT');
      if (drops >= dropsBeforeBrake) return stop('BRAKE');
      drops += 1;
    }
    sessions.shed(next, throttleKbps, rulebook, queue);

    const estimatedBeforePct = peakOf(estimate).pct;
    change.dlKbps -= Math.max(0, bearer.dlKbps - (throttleKbps ?? 0));
    change.ulKbps -= Math.max(0, bearer.ulKbps - (throttleKbps ?? 0));
    estimate = loadAfter(load, cell.config, change);
    const estimatedAfterPct = peakOf(estimate).pct;
    steps.push({ bearer, throttleKbps, row, candidates, estimatedBeforePct, estimatedAfterPct });
    row = levelFor(levels, row.level, estimatedAfterPct);
  }
  return stop(null);
}

/** A cell's sessions as the steps so far would leave them. */
class PlannedSessions {
  /** Only those that a step has touched. Null for one that has ended. */
  private readonly changed = new Map<string, Session | null>();

  constructor(private readonly cell: Pick<CellState, 'ues'>) {}

  all(): Session[] {
    const live = sessionsIn(this.cell);
    if (this.changed.size === 0) return live;
    return live.flatMap((session) => (this.changed.has(session.id) ? (this.changed.get(session.id) ?? []) : session));
  }

  shed(
    { bearer, session }: Candidate,
    throttleKbps: number | undefined,
    rulebook: Rulebook,
    queue: SheddingQueue,
  ): void {
    if (bearer.isDefault && throttleKbps === undefined) {
      this.changed.set(session.id, null);
      return;
    }
    const before = this.changed.get(session.id) ?? session;
    const after =
      throttleKbps === undefined
        ? withoutBearer(before, bearer, rulebook)
        : withCap(before, bearer, throttleKbps, rulebook);
    this.changed.set(after.id, after);
    queue.refresh(before, after);
  }
}
