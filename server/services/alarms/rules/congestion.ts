import type { CellEventRow } from '@/server/db/write-batch';
import { explainUnrelieved } from '@/server/engine';
import { SEVERITIES, type Severity } from '../../schemas/alarms';
import type { AlarmOf, Observed, Stuck } from './alarm';
import type { Board } from './board';
import type { CellStanding } from './facts';
import { loadInWords } from './words';

function severityOfLevel(level: number): Severity {
  return SEVERITIES[level - 1] ?? 'critical';
}

/** One alarm lasts from a cell's leaving level 0 to its return. */
export function followCongestion(board: Board, event: CellEventRow, standing: CellStanding | undefined): void {
  const { cell, at, level, previousLevel, unrelieved, note } = event;
  const load = { pct: event.loadPct, direction: event.direction };
  if (level === 0)
    return endEpisode(
      board,
      cell,
      at,
      note ? `${note}, so its level was lifted.` : `Back to normal at ${loadInWords(load)}.`,
    );
  // An episode that is still open here belongs to an earlier cell of the same name.
  if (previousLevel === 0) endEpisode(board, cell, at, 'The cell was removed.');

  const alarm = board.find('CONGESTION', cell);
  const since = alarm?.facts.stuck?.since ?? at;
  const stuck = unrelieved && { since, reason: unrelieved, level: event.stuckAtLevel ?? level };
  const severity = severityOfLevel(level);
  const text = [
    level !== previousLevel && `${level > previousLevel ? 'Rose' : 'Fell'} to level ${level} at ${loadInWords(load)}.`,
    level !== previousLevel && note && `${note}.`,
    targetInWords(alarm?.facts.stuck ?? null, stuck),
  ]
    .filter(Boolean)
    .join(' ');

  if (alarm) {
    const peakLevel = Math.max(level, alarm.facts.peakLevel);
    const facts = { ...alarm.facts, level, peakLevel, stuck, load: level === previousLevel ? alarm.facts.load : load };
    return board.revise(alarm, { severity, facts }, at, text);
  }
  const observed: Observed = standing?.observing ? 'throughout' : 'never';
  const facts = { level, peakLevel: level, load, stuck, observed, policy: standing?.policy ?? null };
  board.raise({ kind: 'CONGESTION', cell, severity, facts }, at, text);
}

/** Nothing unless it is news. */
function targetInWords(before: Stuck | null, after: Stuck | null): string {
  if (!after) return before ? 'Target met again.' : '';
  if (before?.level === after.level && before.reason === after.reason) return '';
  return `Target missed. ${explainUnrelieved(after.reason, after.level)}`;
}

export function endEpisode(board: Board, cell: string, at: number, text: string): void {
  for (const alarm of [board.find('UNRELIEVED', cell), board.find('CONGESTION', cell)]) {
    if (alarm) board.clear(alarm, at, text);
  }
}

/** "Nothing was done" must stop being said once the cell has enforced, and the other way round. */
export function followMode(
  board: Board,
  alarm: AlarmOf<'CONGESTION' | 'UNRELIEVED'>,
  { observing }: CellStanding,
  now: number,
): void {
  if (alarm.facts.observed !== (observing ? 'never' : 'throughout')) return;
  const facts = { ...alarm.facts, observed: 'partly' as const };
  const text = observing ? 'The cell now only observes.' : 'The cell now enforces.';
  board.revise(alarm, { severity: alarm.severity, facts }, now, text);
}
