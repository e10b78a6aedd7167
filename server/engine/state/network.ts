import type { Cell } from '../schemas/cell';
import { DEFAULT_CONTROLS, type Controls } from '../schemas/controls';
import type { Bearer, Brake, CellState, Congestion, Flow, Session, Ue, Usage } from './model';
import { appended, NO_BEARERS, NO_FLOWS, replaced, reviveSession, without } from './revise';
import type { Rulebook } from './rulebook';

const NEVER_REPORTED: Congestion = {
  level: 0,
  levelSince: null,
  load: null,
  estimate: null,
  unrelieved: null,
  stuckAtLevel: null,
  episode: 0,
  episodeSince: null,
  holds: [],
  restoredAt: 0,
  shedAt: null,
};

/** All live state, with its indexes and counters. It keeps them in step and knows none of the rules. */
export class Network {
  readonly rulebooks = new Map<string, Rulebook>();
  readonly cells = new Map<string, CellState>();
  readonly ues = new Map<string, Ue>();
  readonly ueBySession = new Map<string, Ue>();
  readonly ueByFlow = new Map<string, Ue>();
  /** Milliseconds since the epoch, as last told. */
  now = 0;
  nextBearerSerial = 1;
  /** How long a report can be trusted. */
  silentAfterMs = Infinity;
  controls: Controls = DEFAULT_CONTROLS;
  brake: Brake = { engagedAt: null, recentDrops: [] };
  /** Told the id of each session that opens, changes, moves or ends. */
  onSessionChange: ((id: string) => void) | undefined;
  /** Told the same, for state that lives beside the network and must keep in step with it. */
  follower: ((id: string) => void) | undefined;
  onCongestionChange: ((cell: CellState) => void) | undefined;

  isObserving(cell: CellState): boolean {
    return this.controls.observeAll || cell.config.mode === 'observe';
  }

  setCongestion(cell: CellState, congestion: Congestion): void {
    cell.congestion = congestion;
    this.onCongestionChange?.(cell);
  }

  addCell(config: Cell, rulebook: Rulebook, congestion = NEVER_REPORTED): void {
    const usage: Usage = { dlKbps: 0, ulKbps: 0, gbrDlKbps: 0, gbrUlKbps: 0, bearers: 0, sessions: 0, throttled: 0 };
    this.cells.set(config.id, {
      config,
      rulebook,
      congestion,
      usage,
      ues: new Set(),
      estimatedSessions: 0,
      gbrBearers: undefined,
      throttledBearers: new Set(),
    });
  }

  /** For a session that was stored, or made outside the engine. They may come in any order: a UE's oldest stands first. */
  openSession(cell: CellState, session: Session): void {
    this.addSession(cell, reviveSession(session));
    const ue = this.ueOfSession(session.id);
    if (ue.sessions.length > 1) ue.sessions = ue.sessions.toSorted((a, b) => serialOf(a) - serialOf(b));
  }

  addSession(cell: CellState, session: Session): void {
    let ue = this.ues.get(session.ue);
    if (!ue) {
      ue = { imsi: session.ue, cell, sessions: [] };
      this.ues.set(ue.imsi, ue);
      cell.ues.add(ue);
    }
    ue.sessions = appended(ue.sessions, session);
    this.ueBySession.set(session.id, ue);
    cell.usage.sessions += 1;
    if (session.estimatedDemand) cell.estimatedSessions += 1;
    this.swapBearers(ue, NO_BEARERS, session.bearers);
    this.noteChange(session.id);
  }

  replaceSession(ue: Ue, current: Session, next: Session): void {
    if (next === current) return;
    ue.sessions = replaced(ue.sessions, current, next);
    this.swapBearers(ue, current.bearers, next.bearers);
    this.noteChange(next.id);
  }

  closeSession(ue: Ue, session: Session): void {
    ue.sessions = without(ue.sessions, session);
    this.ueBySession.delete(session.id);
    ue.cell.usage.sessions -= 1;
    if (session.estimatedDemand) ue.cell.estimatedSessions -= 1;
    this.swapBearers(ue, session.bearers, NO_BEARERS);
    if (ue.sessions.length === 0) {
      this.ues.delete(ue.imsi);
      ue.cell.ues.delete(ue);
    }
    this.noteChange(session.id);
  }

  moveUe(ue: Ue, target: CellState): void {
    for (const session of ue.sessions) {
      for (const bearer of session.bearers) {
        tally(ue.cell, bearer, -1);
        tally(target, bearer, 1);
      }
      if (session.estimatedDemand) {
        ue.cell.estimatedSessions -= 1;
        target.estimatedSessions += 1;
      }
      this.noteChange(session.id);
    }
    ue.cell.usage.sessions -= ue.sessions.length;
    target.usage.sessions += ue.sessions.length;
    ue.cell.ues.delete(ue);
    target.ues.add(ue);
    ue.cell = target;
  }

  ueOf(bearer: Pick<Bearer, 'ue'>): Ue {
    const ue = this.ues.get(bearer.ue);
    if (!ue) throw new Error('The bearer is not live');
    return ue;
  }

  ueOfSession(id: string): Ue {
    const ue = this.ueBySession.get(id);
    if (!ue) throw new Error(`Session ${id} is not live`);
    return ue;
  }

  private noteChange(id: string): void {
    this.onSessionChange?.(id);
    this.follower?.(id);
  }

  /** Most changes leave a bearer's flows where they are, and the index of flows is too large to touch for nothing. */
  private swapBearers(ue: Ue, before: readonly Bearer[], after: readonly Bearer[]): void {
    for (const bearer of before) {
      if (after.includes(bearer)) continue;
      tally(ue.cell, bearer, -1);
      const kept = flowsOn(after, bearer.serial);
      if (kept !== bearer.flows)
        for (const flow of bearer.flows) if (!kept.includes(flow)) this.ueByFlow.delete(flow.id);
    }
    for (const bearer of after) {
      if (before.includes(bearer)) continue;
      tally(ue.cell, bearer, 1);
      const known = flowsOn(before, bearer.serial);
      if (known !== bearer.flows)
        for (const flow of bearer.flows) if (!known.includes(flow)) this.ueByFlow.set(flow.id, ue);
      this.nextBearerSerial = Math.max(this.nextBearerSerial, bearer.serial + 1);
    }
  }
}

function serialOf({ bearers }: Session): number {
  return bearers[0]?.serial ?? 0;
}

function flowsOn(bearers: readonly Bearer[], serial: number): readonly Flow[] {
  for (const bearer of bearers) if (bearer.serial === serial) return bearer.flows;
  return NO_FLOWS;
}

function tally({ usage, gbrBearers, throttledBearers }: CellState, bearer: Bearer, sign: 1 | -1): void {
  usage.bearers += sign;
  usage.dlKbps += sign * bearer.dlKbps;
  usage.ulKbps += sign * bearer.ulKbps;
  if (bearer.capKbps !== undefined) {
    usage.throttled += sign;
    enlist(throttledBearers, bearer, sign);
  }
  if (bearer.gbr) {
    usage.gbrDlKbps += sign * bearer.dlKbps;
    usage.gbrUlKbps += sign * bearer.ulKbps;
    if (gbrBearers) enlist(gbrBearers, bearer, sign);
  }
}

function enlist(index: Set<Bearer>, bearer: Bearer, sign: 1 | -1): void {
  if (sign > 0) index.add(bearer);
  else index.delete(bearer);
}
