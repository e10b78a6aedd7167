import {
  hasCapacity,
  peakOf,
  serviceOf,
  throttleFor,
  type Bearer,
  type CellState,
  type LevelRow,
  type Rulebook,
  type Session,
} from '@/server/engine';
import { tidyPct } from '@/server/engine/rules/levels';

const SERVICES_LISTED = 50;
/** Stands in for a session that is known not to be protected, since that is slow to ask for each bearer. */
const UNPROTECTED = { apn: undefined };

export interface Headcount {
  readonly bearers: number;
  readonly subscribers: number;
}

/** Whom one level could take, if every cell were at it and shed all that it may. */
export interface LevelReach {
  readonly level: number;
  readonly dropped: Headcount;
  readonly throttled: Headcount;
  /** Of both together. */
  readonly subscribers: number;
  /** Most bearers first. */
  readonly services: (Headcount & { readonly service: string })[];
  /** The cells in which that would bring the load from the level's enter to below its exit. */
  readonly cellsCleared: number;
}

/** A UE's bearers come one after another, so it takes no set to count subscribers. */
class Counter {
  bearers = 0;
  subscribers = 0;
  private lastUe: string | undefined;

  add({ ue }: Bearer): void {
    this.bearers += 1;
    if (ue !== this.lastUe) this.subscribers += 1;
    this.lastUe = ue;
  }

  get count(): Headcount {
    return { bearers: this.bearers, subscribers: this.subscribers };
  }
}

export class ReachTally {
  private readonly dropped = new Counter();
  private readonly throttled = new Counter();
  private readonly all = new Counter();
  private readonly services = new Map<string, Counter>();
  private cellsCleared = 0;

  constructor(
    private readonly rulebook: Rulebook,
    private readonly row: LevelRow,
  ) {}

  /** `sessions` are those of the cell that the policy does not protect. */
  addCell(cell: CellState, sessions: readonly Session[]): void {
    const rate = busierRate(cell);
    let freedKbps = 0;
    for (const session of sessions) {
      for (const bearer of session.bearers) {
        if (!this.canTake(bearer, session)) continue;
        const throttleKbps = throttleFor(bearer, this.row, session);
        freedKbps += Math.max(0, bearer[rate] - (throttleKbps ?? 0));
        (throttleKbps === undefined ? this.dropped : this.throttled).add(bearer);
        this.all.add(bearer);
        this.counterFor(serviceOf(bearer, this.rulebook)).add(bearer);
      }
    }
    if (!hasCapacity(cell.config)) return;
    const { enterPct, exitPct } = this.row;
    if (tidyPct(enterPct - (100 * freedKbps) / cell.config[rate]) < exitPct) this.cellsCleared += 1;
  }

  get reach(): LevelReach {
    const services = [...this.services]
      .map(([service, { count }]) => ({ service, ...count }))
      .sort((a, b) => b.bearers - a.bearers || a.service.localeCompare(b.service));
    return {
      level: this.row.level,
      dropped: this.dropped.count,
      throttled: this.throttled.count,
      subscribers: this.all.subscribers,
      services: services.slice(0, SERVICES_LISTED),
      cellsCleared: this.cellsCleared,
    };
  }

  /** As in shedding: taking it must free something, and a default bearer is dropped only after all its others. */
  private canTake(bearer: Bearer, session: Session): boolean {
    if (!this.rulebook.matches(bearer, UNPROTECTED, this.row)) return false;
    const throttleKbps = throttleFor(bearer, this.row, session);
    const peakKbps = Math.max(bearer.dlKbps, bearer.ulKbps);
    if (throttleKbps !== undefined) return peakKbps > throttleKbps || bearer.capKbps === throttleKbps;
    if (peakKbps === 0) return false;
    return !bearer.isDefault || session.bearers.every((other) => other === bearer || this.canTake(other, session));
  }

  private counterFor(service: string): Counter {
    let counter = this.services.get(service);
    if (!counter) this.services.set(service, (counter = new Counter()));
    return counter;
  }
}

/** By the last report or, before any, by the bearers' rates. */
function busierRate({ congestion, usage, config }: CellState): 'dlKbps' | 'ulKbps' {
  if (!hasCapacity(config)) return 'dlKbps';
  const load = congestion.load ?? { dlPct: usage.dlKbps / config.dlKbps, ulPct: usage.ulKbps / config.ulKbps };
  return peakOf(load).direction === 'DL' ? 'dlKbps' : 'ulKbps';
}
