import type { LevelRow } from '../schemas/policy';
import type { Bearer, Session } from '../state/model';
import type { Rulebook } from '../state/rulebook';
import { Heap } from './heap';
import { whoGoesFirst } from './order';

export interface SheddingCriteria {
  readonly row: LevelRow;
  /** The directions whose load is still at or above the row's exit. */
  readonly dl: boolean;
  readonly ul: boolean;
}

/** The rate that a level slows a bearer to. A guaranteed rate cannot be slowed, so such a bearer is dropped. */
export function throttleFor(
  bearer: Pick<Bearer, 'gbr'> & Partial<Pick<Bearer, 'isDefault'>>,
  row: LevelRow,
  session?: Session,
): number | undefined {
  if (bearer.gbr) return undefined;
  return row.throttleKbps ?? (bearer.isDefault ? session?.lastResortKbps : undefined);
}

export interface Candidate {
  readonly bearer: Bearer;
  /** As it was when the bearer joined the queue. */
  readonly session: Session;
}

/** The bearers that may be shed under some criteria, in the order in which they go. A heap, since few of them do. */
export class SheddingQueue {
  private readonly heap: Heap<Candidate>;
  /** Taken, or left in the heap though no longer candidates. */
  private readonly gone = new Set<Bearer>();
  private waiting: number;

  constructor(
    sessions: Iterable<Session>,
    private readonly rulebook: Rulebook,
    private readonly criteria: SheddingCriteria,
    private readonly passedOver?: ReadonlySet<number>,
  ) {
    const candidates: Candidate[] = [];
    for (const session of sessions) {
      for (const bearer of session.bearers) if (this.isCandidate(bearer, session)) candidates.push({ bearer, session });
    }
    const goesFirst = whoGoesFirst(rulebook);
    this.heap = new Heap(candidates, (a, b) => goesFirst(a.bearer, b.bearer));
    this.waiting = candidates.length;
  }

  get size(): number {
    return this.waiting;
  }

  serves({ row, dl, ul }: SheddingCriteria): boolean {
    return row === this.criteria.row && dl === this.criteria.dl && ul === this.criteria.ul;
  }

  takeNext(): Bearer | undefined {
    return this.takeCandidate()?.bearer;
  }

  takeCandidate(): Candidate | undefined {
    let next = this.heap.pop();
    while (next && !this.remove(next.bearer)) next = this.heap.pop();
    return next;
  }

  /** A drop can change its session's other bearers: a shared ARP falls back, or the default bearer is left alone. */
  refresh(before: Session, after: Session): void {
    const were = before.bearers.filter((bearer) => this.isCandidate(bearer, before));
    const are = after.bearers.filter((bearer) => this.isCandidate(bearer, after));
    for (const bearer of were) if (!are.includes(bearer)) this.remove(bearer);
    for (const bearer of are) {
      if (were.includes(bearer)) continue;
      this.heap.push({ bearer, session: after });
      this.waiting += 1;
    }
  }

  /** False if it had gone already. */
  private remove(bearer: Bearer): boolean {
    if (this.gone.has(bearer)) return false;
    this.gone.add(bearer);
    this.waiting -= 1;
    return true;
  }

  private isCandidate(bearer: Bearer, session: Session): boolean {
    const { row, dl, ul } = this.criteria;
    if (!this.rulebook.matches(bearer, session, row) || this.passedOver?.has(bearer.serial)) return false;
    const throttleKbps = throttleFor(bearer, row, session);
    const keptKbps = throttleKbps ?? 0;
    if (!((dl && bearer.dlKbps > keptKbps) || (ul && bearer.ulKbps > keptKbps))) return false;
    // A session would end with its default bearer, and take better bearers along.
    return throttleKbps !== undefined || !bearer.isDefault || session.bearers.length === 1;
  }
}
