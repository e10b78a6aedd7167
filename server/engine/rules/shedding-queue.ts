import type { LevelRow } from '../schemas/policy';
import type { Bearer, Session } from '../state/model';
import type { Rulebook } from '../state/rulebook';
import { whoGoesFirst, type BearerOrder } from './order';

export interface SheddingCriteria {
  readonly row: LevelRow;
  /** The directions whose load is still at or above the row's exit. */
  readonly dl: boolean;
  readonly ul: boolean;
}

/** The rate that a level slows a bearer to. A guaranteed rate cannot be slowed, so such a bearer is dropped. */
export function throttleFor(bearer: Pick<Bearer, 'gbr'>, row: LevelRow): number | undefined {
  return bearer.gbr ? undefined : row.throttleKbps;
}

/** The bearers that may be shed under some criteria, in the order in which they go. */
export class SheddingQueue {
  /** Last to go first, so that taking the next one is a pop. */
  private readonly waiting: Bearer[] = [];
  private readonly order: BearerOrder;

  constructor(
    sessions: Iterable<Session>,
    private readonly rulebook: Rulebook,
    private readonly criteria: SheddingCriteria,
  ) {
    const goesFirst = whoGoesFirst(rulebook);
    this.order = (a, b) => goesFirst(b, a);
    for (const session of sessions) {
      for (const bearer of session.bearers) if (this.isCandidate(bearer, session)) this.waiting.push(bearer);
    }
    this.waiting.sort(this.order);
  }

  get size(): number {
    return this.waiting.length;
  }

  serves({ row, dl, ul }: SheddingCriteria): boolean {
    return row === this.criteria.row && dl === this.criteria.dl && ul === this.criteria.ul;
  }

  takeNext(): Bearer | undefined {
    return this.waiting.pop();
  }

  /** A drop can change its session's other bearers: a shared ARP falls back, or the default bearer is left alone. */
  refresh(before: Session, after: Session): void {
    for (const bearer of before.bearers) {
      const index = this.placeOf(bearer);
      if (this.waiting[index] === bearer) this.waiting.splice(index, 1);
    }
    for (const bearer of after.bearers) {
      if (this.isCandidate(bearer, after)) this.waiting.splice(this.placeOf(bearer), 0, bearer);
    }
  }

  private isCandidate(bearer: Bearer, session: Session): boolean {
    const { row, dl, ul } = this.criteria;
    if (!this.rulebook.matches(bearer, session, row)) return false;
    const throttleKbps = throttleFor(bearer, row);
    const keptKbps = throttleKbps ?? 0;
    if (!((dl && bearer.dlKbps > keptKbps) || (ul && bearer.ulKbps > keptKbps))) return false;
    // A session would end with its default bearer, and take better bearers along.
    return throttleKbps !== undefined || !bearer.isDefault || session.bearers.length === 1;
  }

  private placeOf(bearer: Bearer): number {
    let low = 0;
    let high = this.waiting.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.order(this.waiting[middle] ?? bearer, bearer) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
