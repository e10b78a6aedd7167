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
  type Ue,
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
  private lastUe = 0;

  /** `ue` is its place in the walk, from 1. */
  add(ue: number): void {
    this.bearers += 1;
    if (ue !== this.lastUe) this.subscribers += 1;
    this.lastUe = ue;
  }

  get count(): Headcount {
    return { bearers: this.bearers, subscribers: this.subscribers };
  }
}

interface LevelTally {
  readonly row: LevelRow;
  readonly dropped: Counter;
  readonly throttled: Counter;
  readonly all: Counter;
  cellsCleared: number;
}

/** The reach of all a policy's levels, in one pass over the bearers. Add every UE, and then every cell. */
export class ReachTally {
  private readonly levels: LevelTally[];
  /** These two hold an entry for each level. */
  private readonly countersByService = new Map<string, Counter[]>();
  private readonly freedByCell = new Map<CellState, { dlKbps: number; ulKbps: number }[]>();
  private ues = 0;

  constructor(private readonly rulebook: Rulebook) {
    this.levels = rulebook.policy.levels.map((row) => ({
      row,
      dropped: new Counter(),
      throttled: new Counter(),
      all: new Counter(),
      cellsCleared: 0,
    }));
  }

  addUe({ cell, sessions }: Ue): void {
    this.ues += 1;
    for (const session of sessions) {
      if (this.rulebook.protects(session)) continue;
      for (const bearer of session.bearers) this.addBearer(bearer, session, cell);
    }
  }

  addCell(cell: CellState): void {
    if (!hasCapacity(cell.config)) return;
    const rate = busierRate(cell);
    for (const [index, level] of this.levels.entries()) {
      const freedPct = (100 * (this.freedByCell.get(cell)?.[index]?.[rate] ?? 0)) / cell.config[rate];
      if (tidyPct(level.row.enterPct - freedPct) < level.row.exitPct) level.cellsCleared += 1;
    }
  }

  get reach(): LevelReach[] {
    return this.levels.map(({ row, dropped, throttled, all, cellsCleared }, index) => ({
      level: row.level,
      dropped: dropped.count,
      throttled: throttled.count,
      subscribers: all.subscribers,
      services: [...this.countersByService]
        .flatMap(([service, { [index]: counter }]) => (counter?.bearers ? [{ service, ...counter.count }] : []))
        .sort((a, b) => b.bearers - a.bearers || a.service.localeCompare(b.service))
        .slice(0, SERVICES_LISTED),
      cellsCleared,
    }));
  }

  private addBearer(bearer: Bearer, session: Session, cell: CellState): void {
    let ofService: Counter[] | undefined;
    let inCell: { dlKbps: number; ulKbps: number }[] | undefined;
    let index = -1;
    for (const { row, dropped, throttled, all } of this.levels) {
      index += 1;
      if (!this.canTake(bearer, session, row)) continue;
      const throttleKbps = throttleFor(bearer, row, session);
      (throttleKbps === undefined ? dropped : throttled).add(this.ues);
      all.add(this.ues);
      ofService ??= listIn(this.countersByService, serviceOf(bearer, this.rulebook));
      (ofService[index] ??= new Counter()).add(this.ues);
      inCell ??= listIn(this.freedByCell, cell);
      const freed = (inCell[index] ??= { dlKbps: 0, ulKbps: 0 });
      freed.dlKbps += Math.max(0, bearer.dlKbps - (throttleKbps ?? 0));
      freed.ulKbps += Math.max(0, bearer.ulKbps - (throttleKbps ?? 0));
    }
  }

  /** As in shedding: taking it must free something, and a default bearer is dropped only after all its others. */
  private canTake(bearer: Bearer, session: Session, row: LevelRow): boolean {
    if (!this.rulebook.matches(bearer, UNPROTECTED, row)) return false;
    const throttleKbps = throttleFor(bearer, row, session);
    const peakKbps = Math.max(bearer.dlKbps, bearer.ulKbps);
    if (throttleKbps !== undefined) return peakKbps > throttleKbps || bearer.capKbps === throttleKbps;
    if (peakKbps === 0) return false;
    if (bearer.isDefault) {
      for (const other of session.bearers) if (other !== bearer && !this.canTake(other, session, row)) return false;
    }
    return true;
  }
}

function listIn<Key, Item>(lists: Map<Key, Item[]>, key: Key): Item[] {
  let list = lists.get(key);
  if (!list) lists.set(key, (list = []));
  return list;
}

/** By the last report or, before any, by the bearers' rates. */
function busierRate({ congestion, usage, config }: CellState): 'dlKbps' | 'ulKbps' {
  if (!hasCapacity(config)) return 'dlKbps';
  const load = congestion.load ?? { dlPct: usage.dlKbps / config.dlKbps, ulPct: usage.ulKbps / config.ulKbps };
  return peakOf(load).direction === 'DL' ? 'dlKbps' : 'ulKbps';
}
