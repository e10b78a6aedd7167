import type { LevelRow } from '../schemas/policy';
import type { Hold } from '../state/model';
import { entersLevel, keepsLevel, type Reading } from './triggers';

/** The changes of level that this load calls for but that must wait. A load that turns back cancels the wait. */
export function trackHolds(
  levels: readonly LevelRow[],
  level: number,
  reading: Reading,
  running: readonly Hold[],
  now: number,
): Hold[] {
  const holds: Hold[] = [];
  for (const row of levels) {
    const change = row.level > level ? 'START' : 'END';
    const seconds = change === 'START' ? row.enterHoldSeconds : row.exitHoldSeconds;
    if (!seconds || !(change === 'START' ? entersLevel(row, reading) : !keepsLevel(row, reading))) continue;
    const begun = running.find((hold) => hold.level === row.level && hold.change === change);
    holds.push(begun ?? { level: row.level, change, until: now + seconds * 1_000 });
  }
  return holds;
}

/**
 * `levelFor`, with each waiting change left undone. `risingPct` is the load that a higher level is judged by: between
 * reports, what shedding has left of it.
 */
export function heldLevelFor(
  levels: readonly LevelRow[],
  previous: number,
  reading: Reading,
  risingPct: number,
  holds: readonly Hold[],
  now: number,
): number {
  const rising = { loadPct: risingPct, metrics: reading.metrics };
  const inForce = levels.findLast((row) => {
    const waiting = holds.some((hold) => hold.level === row.level && hold.until > now);
    return row.level > previous ? entersLevel(row, rising) && !waiting : keepsLevel(row, reading) || waiting;
  });
  return inForce?.level ?? 0;
}

/** Those of the holds that still have a change to make, now that the cell is at this level. */
export function holdsLeft(holds: readonly Hold[], level: number): Hold[] {
  return holds.filter((hold) => (hold.change === 'START' ? hold.level > level : hold.level <= level));
}
