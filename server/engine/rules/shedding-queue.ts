import type { LevelRow } from '../schemas/policy';
import type { Bearer, CellState, Session } from '../state/model';
import { whoGoesFirst, type BearerOrder } from './order';

export interface SheddingCriteria {
  readonly row: LevelRow;
  /** The directions whose load is still at or above the row's exit. */
  readonly dl: boolean;
  readonly ul: boolean;
}

/** The bearers that may be shed under some criteria, in the order in which they go. */
export class SheddingQueue {
  /** Last to go first, so that taking the next one is a pop. */
  private readonly waiting: Bearer[] = [];
  private readonly order: BearerOrder;

  constructor(
    private readonly cell: CellState,
    private readonly criteria: SheddingCriteria,
  ) {
    const goesFirst = whoGoesFirst(cell.rulebook);
    this.order = (a, b) => goesFirst(b, a);
    for (const ue of cell.ues) {
      for (const session of ue.sessions) {
        for (const bearer of session.bearers) if (this.isCandidate(bearer, session)) this.waiting.push(bearer);
      }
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
    return (
      this.cell.rulebook.matches(bearer, row) &&
      ((dl && bearer.dlKbps > 0) || (ul && bearer.ulKbps > 0)) &&
      // The session would end with its default bearer, and take better bearers along.
      (!bearer.isDefault || session.bearers.length === 1)
    );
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
