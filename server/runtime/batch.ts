import type { LiveState } from '@/server/db/load-state';
import type { PeerStateRow } from '@/server/db/peer-state';
import type { BatchRows, CellEventRow, ReceiptRow, SampleRow, StoredDecision } from '@/server/db/write-batch';
import {
  describeBreaches,
  hasCapacity,
  parseTime,
  type CommandOf,
  type Ignored,
  peakOf,
  sessionOf,
  type Assessment,
  type CellState,
} from '@/server/engine';
import { applyCommand, followNetwork, type AnyCommand, type Core, type PlaneResult } from '@/server/flows';

/** Applies commands to the live state, and gathers what one transaction must then write. */
export class Batch {
  readonly startedAt = performance.now();
  readonly decisions: StoredDecision[] = [];
  readonly cellEvents: CellEventRow[] = [];
  readonly receipts: ReceiptRow[] = [];
  readonly counts = { ok: 0, refused: 0 };
  readonly changedSessions = new Set<string>();
  private readonly changedPlanes = new Set<string>();
  private readonly coreBefore: Core;
  private readonly peerState = new Map<string, PeerStateRow>();
  private readonly changedCells = new Set<CellState>();
  /** By time and cell: of several reports in one millisecond the highest stands, since it may have caused drops. */
  private readonly samples = new Map<string, SampleRow>();

  constructor(private readonly state: LiveState) {
    state.network.onSessionChange = (id) => this.changedSessions.add(id);
    state.network.onCongestionChange = (cell) => this.changedCells.add(cell);
    state.plane.onChange = (id) => this.changedPlanes.add(id);
    this.coreBefore = state.plane.core;
  }

  /** Whether the user plane, or a session that it knows, has changed. */
  get hasFlows(): boolean {
    const { plane } = this.state;
    if (this.changedPlanes.size > 0 || plane.core !== this.coreBefore) return true;
    return plane.sessions.size > 0 && [...this.changedSessions].some((id) => plane.sessions.has(id));
  }

  get hasReports(): boolean {
    return this.samples.size > 0 || this.cellEvents.length > 0;
  }

  apply(command: AnyCommand, atMs: number): PlaneResult {
    const result = applyCommand(this.state.plane, command, atMs);
    if (command.op !== 'mirrorRx') this.counts[result.outcome] += 1;
    if (result.decisions.length > 0) {
      const stored = result.decisions.map((decision) => ({ id: this.state.nextDecisionId++, ...decision }));
      for (const decision of stored) this.decisions.push(decision);
      result.decisions = stored;
    }
    if (result.assessment) this.noteSample(result.assessment);
    if (command.op === 'report' && result.ignored) this.noteIgnored(command, result.ignored);
    for (const assessment of result.levelChanges ?? []) this.noteEvent(assessment);
    return result;
  }

  keepPeerState(rows: readonly PeerStateRow[]): void {
    for (const row of rows) this.peerState.set(`${row.kind} ${row.id}`, row);
  }

  rows(): BatchRows {
    const { network, plane } = this.state;
    followNetwork(plane);
    const sessions = [];
    const endedSessions = [];
    for (const id of this.changedSessions) {
      const ue = network.ueBySession.get(id);
      if (ue) sessions.push({ id, cell: ue.cell.config.id, state: sessionOf(ue, id) });
      else endedSessions.push(id);
    }
    const congestion = [...this.changedCells].map((cell) => ({ id: cell.config.id, congestion: cell.congestion }));
    const { decisions, cellEvents, receipts } = this;
    return {
      sessions,
      endedSessions,
      congestion,
      decisions,
      cellEvents,
      receipts,
      peerState: [...this.peerState.values()],
      userPlane: {
        sessions: [...this.changedPlanes].map((id) => ({ id, state: plane.sessions.get(id) ?? null })),
        core: plane.core === this.coreBefore ? undefined : plane.core,
      },
      samples: [...this.samples.values()],
    };
  }

  private noteSample(assessment: Assessment): void {
    const { cell, load, level } = assessment;
    const { dlModelled, ulModelled, metrics, measuredAt: at = load.at } = load;
    const config = this.state.network.cells.get(cell)?.config;
    const known = (pct: number, modelled: boolean): number | null =>
      modelled && config && !hasCapacity(config) ? null : pct;
    const sample = {
      cell,
      at,
      dlPct: known(load.dlPct, dlModelled),
      ulPct: known(load.ulPct, ulModelled),
      dlModelled,
      ulModelled,
      metrics,
      level,
    };
    const key = `${at} ${cell}`;
    if (highestOf(sample) >= highestOf(this.samples.get(key) ?? sample)) this.samples.set(key, sample);
    this.noteEvent(assessment);
  }

  /** Late news still belongs in the history. News from the future is a wrong clock, and does not. */
  private noteIgnored({ cell, dlPct, ulPct, metrics, measuredAt }: CommandOf<'report'>, why: Ignored): void {
    if (why === 'IN_THE_FUTURE' || measuredAt === undefined) return;
    const at = parseTime(measuredAt);
    const sample = {
      cell,
      at,
      dlPct: dlPct ?? null,
      ulPct: ulPct ?? null,
      dlModelled: false,
      ulModelled: false,
      metrics,
      level: null,
    };
    if (!this.samples.has(`${at} ${cell}`)) this.samples.set(`${at} ${cell}`, sample);
  }

  private noteEvent(assessment: Assessment): void {
    const { cell, load, level, unrelieved, previousLevel, previouslyUnrelieved, remainingLevel, breaches } = assessment;
    if (level === previousLevel && unrelieved === previouslyUnrelieved) return;
    const { pct: loadPct, direction } = peakOf(load);
    const stuckAtLevel = unrelieved ? remainingLevel : null;
    const at = this.state.network.now;
    const note = assessment.silent ? 'Reports stopped' : breaches ? describeBreaches(breaches) : null;
    this.cellEvents.push({ cell, at, previousLevel, level, loadPct, direction, unrelieved, stuckAtLevel, note });
  }
}

function highestOf({ dlPct, ulPct }: SampleRow): number {
  return Math.max(dlPct ?? 0, ulPct ?? 0);
}
