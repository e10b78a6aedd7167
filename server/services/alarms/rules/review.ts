import type { Alarm } from './alarm';
import type { Board } from './board';
import { endEpisode, followCongestion, followMode } from './congestion';
import { clearIfQuiet, followCriticalLoss } from './critical-loss';
import type { Fact, Standing } from './facts';
import { followUnrelieved } from './unrelieved';

/** Takes facts in the order of their times. What was waiting for time to pass happens between them, at its own time. */
export function followFacts(board: Board, facts: readonly Fact[], standing: Standing): void {
  for (const fact of facts) {
    const { cell, at } = fact;
    if ('service' in fact) {
      clearIfQuiet(board, cell, at);
      followCriticalLoss(board, fact);
      continue;
    }
    followUnrelieved(board, cell, at);
    followCongestion(board, fact, standing.cells.get(cell));
    followUnrelieved(board, cell, at);
    if (fact.unrelieved === 'BRAKE') raiseBrake(board, standing, at);
  }
}

/**
 * Lets time pass, and catches what leaves no fact behind: a cell removed, a mode changed, the brake released.
 * The facts just followed may be newer than the standing, so whatever they touched waits for the next review.
 */
export function review(board: Board, standing: Standing, justFollowed: readonly Fact[]): void {
  const { now, brakeEngagedAt } = standing;
  const touched = new Set(justFollowed.map(({ cell }) => cell));
  for (const alarm of board.all()) {
    const { shelved } = alarm;
    if (shelved && shelved.until <= now) board.unshelve(alarm, shelved.until, 'Its time on the shelf ran out.');
  }
  for (const alarm of board.all()) {
    const { kind, cell } = alarm;
    if (cell !== null && !touched.has(cell) && board.find(kind, cell)) compare(board, alarm, cell, standing);
  }
  for (const { kind, cell } of board.all()) {
    if (cell !== null && kind === 'CONGESTION') followUnrelieved(board, cell, now);
    if (cell !== null && kind === 'CRITICAL_LOSS') clearIfQuiet(board, cell, now);
  }

  const brake = board.find('BRAKE', null);
  const justBraked = justFollowed.some((fact) => 'unrelieved' in fact && fact.unrelieved === 'BRAKE');
  if (brakeEngagedAt !== null) raiseBrake(board, standing, brakeEngagedAt);
  else if (brake && !justBraked) board.clear(brake, now, 'The brake was released.');
}

function compare(board: Board, alarm: Alarm, id: string, { cells, now }: Standing): void {
  const cell = cells.get(id);
  const removed = 'The cell was removed.';
  if (alarm.kind === 'CONGESTION' || alarm.kind === 'UNRELIEVED') {
    // At level 0 without an event to say so, it is a new cell of the same name.
    if (!cell || cell.level === 0) endEpisode(board, id, now, removed);
    else followMode(board, alarm, cell, now);
  } else if (!cell) board.clear(alarm, now, removed);
  else if (alarm.kind === 'SILENT_CELL' && cell.lastReportAt !== alarm.facts.lastReportAt) {
    board.clear(alarm, cell.lastReportAt ?? now, cell.lastReportAt === null ? removed : 'The cell reported again.');
  }
}

function raiseBrake(board: Board, { maxDropsPerMinute }: Standing, at: number): void {
  if (board.find('BRAKE', null)) return;
  const facts = { maxDropsPerMinute };
  board.raise({ kind: 'BRAKE', cell: null, severity: 'critical', facts }, at, 'The brake stopped shedding.');
}
