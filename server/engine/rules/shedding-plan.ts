import { hasCapacity } from '../schemas/cell';
import type { Breach, Metrics } from '../schemas/metrics';
import type { LevelRow } from '../schemas/policy';
import type { Unrelieved } from '../schemas/result';
import { peakOf, type Bearer, type CellState, type LoadPcts } from '../state/model';
import type { Rulebook } from '../state/rulebook';
import { levelFor, loadAfter } from './levels';
import { PlannedSessions } from './planned-sessions';
import { SheddingQueue, throttleFor, type SheddingCriteria } from './shedding-queue';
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
  /** The metrics that called for it, where the load did not. */
  readonly breaches: readonly Breach[] | undefined;
}

export interface SheddingPlan {
  readonly steps: readonly SheddingStep[];
  readonly drops: number;
  readonly unrelieved: Unrelieved | null;
  readonly remainingLevel: number;
  readonly estimate: LoadPcts;
  /** A level that may stand whatever is shed, since metrics hold it or the capacity is unknown. Else 0. */
  readonly blindLevel: number;
}

export interface SheddingQuestion {
  /** The cell's own, or a draft that can carry all its bearers. */
  readonly rulebook: Rulebook;
  readonly level: number;
  readonly load: LoadPcts;
  readonly metrics?: Metrics | undefined;
  readonly dropsBeforeBrake?: number;
  /** In place of the policy's limit for a report. */
  readonly mostDrops?: number | undefined;
  /** By serial. */
  readonly passedOver?: ReadonlySet<number>;
}

/**
 * Who would be throttled or dropped, in order, until the estimated load leaves every level. The criteria relax as
 * that estimate falls. A level that cannot be estimated, because metrics hold it or the capacity is unknown, sheds a
 * set few instead. It changes nothing, so observing cells and previews can ask the same question.
 */
export function planShedding(cell: Pick<CellState, 'config' | 'ues'>, question: SheddingQuestion): SheddingPlan {
  const planner = new Planner(cell, question);
  while (planner.takeStep());
  return planner.plan;
}

/** A row to shed from, and on what grounds. */
type Target = SheddingCriteria & Pick<SheddingStep, 'blind' | 'breaches'>;

interface Obstacle {
  readonly unrelieved: Unrelieved;
  readonly level: number;
}

class Planner {
  private readonly steps: SheddingStep[] = [];
  private readonly change = { dlKbps: 0, ulKbps: 0 };
  private readonly sessions: PlannedSessions;
  private readonly levels: readonly LevelRow[];
  private readonly metricsRow: LevelRow | undefined;
  private drops = 0;
  private estimate: LoadPcts;
  private queue: SheddingQueue | undefined;
  private obstacle: Obstacle | undefined;
  /** Outlasts other obstacles, since the drop that it forbids is what engages the brake. */
  private braked: Obstacle | undefined;

  constructor(
    private readonly cell: Pick<CellState, 'config' | 'ues'>,
    private readonly question: SheddingQuestion,
  ) {
    const { rulebook, level, load, metrics } = question;
    this.sessions = new PlannedSessions(cell);
    // A higher level whose hold is still running may not act yet.
    this.levels = rulebook.policy.levels.filter((row) => row.level <= level);
    this.metricsRow = this.levels.findLast((row) => breachesOf(row, metrics, 'exit'));
    this.estimate = load;
  }

  get plan(): SheddingPlan {
    const { steps, drops, estimate } = this;
    const { unrelieved = null, level: remainingLevel = 0 } = this.braked ?? this.obstacle ?? {};
    const unestimated = hasCapacity(this.cell.config) ? undefined : this.loadRow;
    const blindLevel = Math.max(this.metricsRow?.level ?? 0, unestimated?.level ?? 0);
    return { steps, drops, unrelieved, remainingLevel, estimate, blindLevel };
  }

  /** Where the metrics' row can shed nobody, the load's still has its turn. False once neither can. */
  takeStep(): boolean {
    this.obstacle = undefined;
    for (const target of this.targets()) {
      const unrelieved = this.shedOne(target);
      if (!unrelieved) return true;
      this.obstacle = { unrelieved, level: target.row.level };
      if (unrelieved === 'BRAKE') this.braked = this.obstacle;
    }
    return false;
  }

  private get loadRow(): LevelRow | undefined {
    return levelFor(this.levels, this.question.level, peakOf(this.estimate).pct);
  }

  private targets(): Target[] {
    const { metricsRow, loadRow, estimate } = this;
    const { rulebook, metrics } = this.question;
    const targets: Target[] = [];
    if (metricsRow && metricsRow.level > (loadRow?.level ?? 0)) {
      const breaches = breachesOf(metricsRow, metrics, 'exit');
      targets.push({ row: metricsRow, dl: true, ul: true, blind: true, breaches });
    }
    if (loadRow) {
      const [dl, ul] = [estimate.dlPct >= loadRow.exitPct, estimate.ulPct >= loadRow.exitPct];
      targets.push({ row: loadRow, dl, ul, blind: !hasCapacity(this.cell.config) || undefined, breaches: undefined });
    }
    return targets.filter(({ blind }) => !blind || this.steps.length < rulebook.policy.maxBlindDropsPerReport);
  }

  /** Plans the target's next bearer, or says why none can go. */
  private shedOne(target: Target): Unrelieved | undefined {
    const { row, blind, breaches } = target;
    const { rulebook, dropsBeforeBrake = Infinity, mostDrops, passedOver } = this.question;
    const atDropLimit = this.drops >= (mostDrops ?? rulebook.policy.maxDropsPerReport);
    if (atDropLimit && row.throttleKbps === undefined) return 'DROP_LIMIT';

    const queue = this.queue?.serves(target)
      ? this.queue
      : new SheddingQueue(this.sessions.all(), rulebook, target, passedOver);
    const candidates = this.steps.length + queue.size;
    const next = queue.takeCandidate();
    // Until this one is shed, the queue is a bearer short and cannot be used again.
    this.queue = undefined;
    if (!next) return 'NO_CANDIDATES';

    const { bearer } = next;
    const throttleKbps = throttleFor(bearer, row, next.session);
    if (throttleKbps === undefined) {
      if (atDropLimit) return 'DROP_LIMIT';
      if (this.drops >= dropsBeforeBrake) return 'BRAKE';
      this.drops += 1;
    }
    this.sessions.shed(next, throttleKbps, rulebook, queue);
    this.queue = queue;
    this.steps.push({ bearer, throttleKbps, row, candidates, blind, breaches, ...this.ease(bearer, throttleKbps) });
    return undefined;
  }

  private ease(bearer: Bearer, keptKbps = 0): Pick<SheddingStep, 'estimatedBeforePct' | 'estimatedAfterPct'> {
    const { config } = this.cell;
    const estimatedBeforePct = peakOf(this.estimate).pct;
    this.change.dlKbps -= Math.max(0, bearer.dlKbps - keptKbps);
    this.change.ulKbps -= Math.max(0, bearer.ulKbps - keptKbps);
    if (hasCapacity(config)) this.estimate = loadAfter(this.question.load, config, this.change);
    return { estimatedBeforePct, estimatedAfterPct: peakOf(this.estimate).pct };
  }
}
