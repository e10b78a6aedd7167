import type { CellState, Session } from '../state/model';
import type { Rulebook } from '../state/rulebook';
import { sessionsIn } from '../state/views';
import { withoutBearer } from './binding';
import type { Candidate, SheddingQueue } from './shedding-queue';
import { withCap } from './throttling';

/** A cell's sessions as the steps so far would leave them. */
export class PlannedSessions {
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
