import {
  apply,
  createNetwork,
  DEFAULT_POLICY_NAME,
  type Cell,
  type CellState,
  type Congestion,
  type Network,
  type Policy,
  type Result,
} from '@/server/engine';
import type { SurveyedCell } from '@/server/services/lab/port';
import { ASSUMED_CAPACITY } from '../town/cells';
import type { Standing } from './timeline';

/** It enforces, whatever the real one's mode. */
export function configOf({ cell, capacity = ASSUMED_CAPACITY }: SurveyedCell): Cell {
  return { id: cell, ...capacity, policy: DEFAULT_POLICY_NAME };
}

/** A private engine with one cell, which hears samples in their own time. */
export class LoneCell {
  readonly network: Network;
  readonly state: CellState;
  private readonly unreported: Congestion;

  constructor(config: Cell, policy: Policy) {
    this.network = createNetwork([[DEFAULT_POLICY_NAME, policy]], [config]);
    const state = this.network.cells.get(config.id);
    if (!state) throw new Error('The cell was not created');
    this.state = state;
    this.unreported = state.congestion;
  }

  /** Takes up where another left off, or with no argument starts afresh, as a cell does that has been silent. */
  resume(congestion = this.unreported): void {
    this.network.setCongestion(this.state, congestion);
  }

  /** Reports a sample, then ticks as each hold runs out within its time. `onSpell` is told how long each state lasts. */
  play({ at, until, dlPct, ulPct, metrics }: Standing, onSpell: (ms: number, result: Result) => void): void {
    let result = apply(this.network, { op: 'report', cell: this.state.config.id, dlPct, ulPct, metrics }, at);
    for (let now = at; ;) {
      let next = until;
      for (const hold of this.state.congestion.holds) if (hold.until > now) next = Math.min(next, hold.until);
      onSpell(next - now, result);
      if (next === until) return;
      now = next;
      result = apply(this.network, { op: 'tick' }, now);
    }
  }
}
