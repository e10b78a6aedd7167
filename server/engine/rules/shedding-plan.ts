import { hasCapacity } from '../schemas/cell';
import type { Metrics } from '../schemas/metrics';
import type { LevelRow } from '../schemas/policy';
import type { Unrelieved } from '../schemas/result';
import { peakOf, type Bearer, type CellState, type LoadPcts, type Session } from '../state/model';
import type { Rulebook } from '../state/rulebook';
import { sessionsIn } from '../state/views';
import { withoutBearer } from './binding';
import { levelFor, loadAfter } from './levels';
import { SheddingQueue, throttleFor, type Candidate } from './shedding-queue';
import { withCap } from './throttling';
import { breachesOf } from './triggers';

export interface SheddingStep {
  readonly bearer: Bearer;
  /** Undefined for a drop. */
  readonly throttleKbps: number | undefined;
  readonly row: LevelRow;
  readonly candidates: number;
  readonly estimatedBeforePct: number;
  readonly estimatedAfterPct: number;
  /** One of the set few that go where relief cannot be estimated. */
  readonly blind: true | undefined;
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
  readonly metrics?: Metrics | undefined;
  readonly dropsBeforeBrake?: number;
}

/**
 * Who would be throttled or dropped, in order, until the estimated load leaves every level. The criteria relax as
 * that estimate falls. A level that cannot be estimated, because metrics hold it or the capacity is unknown, sheds a
 * set few instead. It changes nothing, so observing cells and previews can ask the same question.
 */
export function planShedding(cell: Pick<CellState, 'config' | 'ues'>, question: SheddingQuestion): SheddingPlan {
  const { rulebook, level, load, metrics, dropsBeforeBrake = Infinity } = question;
  const { maxDropsPerReport, maxBlindDropsPerReport } = rulebook.policy;
  // A higher level whose hold is still running may not act yet.
  const levels = rulebook.policy.levels.filter((each) => each.level <= level);
  const sessions = new PlannedSessions(cell);
  const steps: SheddingStep[] = [];
  const change = { dlKbps: 0, ulKbps: 0 };
  let drops = 0;
  let estimate = load;
  const loadRow = levelFor(levels, level, peakOf(load).pct);
  const estimable = hasCapacity(cell.config);
  let estimatedRow = estimable ? loadRow : undefined;
  let blindRow = levels.findLast((each) => breachesOf(each, metrics, 'exit') ?? (!estimable && each === loadRow));
  let blindlyStuck: LevelRow | undefined;
  let queue: SheddingQueue | undefined;
  const stop = (unrelieved: Unrelieved | null, row?: LevelRow): SheddingPlan => ({
    steps,
    drops,
    unrelieved,
    remainingLevel: row?.level ?? 0,
    estimate,
  });

  for (;;) {
    const blind = steps.length < maxBlindDropsPerReport && (blindRow?.level ?? 0) > (estimatedRow?.level ?? 0);
    const row = blind ? blindRow : estimatedRow;
    if (!row) return blindlyStuck ? stop('NO_CANDIDATES', blindlyStuck) : stop(null);
    if (drops >= maxDropsPerReport && row.throttleKbps === undefined) return stop('DROP_LIMIT', row);
    const eitherWay = blind && breachesOf(row, metrics, 'exit') !== undefined;
    const criteria = {
      row,
      dl: eitherWay || estimate.dlPct >= row.exitPct,
      ul: eitherWay || estimate.ulPct >= row.exitPct,
    };
    if (!queue?.serves(criteria)) queue = new SheddingQueue(sessions.all(), rulebook, criteria);
    const candidates = steps.length + queue.size;
    const next = queue.takeCandidate();
    if (!next && !blind) return stop('NO_CANDIDATES', row);
    if (!next) {
      // The load may still call for a lower level, whose row can match others.
      [blindlyStuck, blindRow] = [row, undefined];
      continue;
    }

    const { bearer } = next;
    const throttleKbps = throttleFor(bearer, row);
    if (throttleKbps === undefined) {
      if (drops >= maxDropsPerReport) return stop('DROP_LIMIT', row);
      if (drops >= dropsBeforeBrake) return stop('BRAKE', row);
      drops += 1;
    }
    sessions.shed(next, throttleKbps, rulebook, queue);

    const estimatedBeforePct = peakOf(estimate).pct;
    change.dlKbps -= Math.max(0, bearer.dlKbps - (throttleKbps ?? 0));
    change.ulKbps -= Math.max(0, bearer.ulKbps - (throttleKbps ?? 0));
    if (estimable) estimate = loadAfter(load, cell.config, change);
    const estimatedAfterPct = peakOf(estimate).pct;
    steps.push({
      bearer,
      throttleKbps,
      row,
      candidates,
      estimatedBeforePct,
      estimatedAfterPct,
      blind: blind || undefined,
    });
    estimatedRow &&= levelFor(levels, estimatedRow.level, estimatedAfterPct);
  }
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
