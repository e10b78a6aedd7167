import type { LevelRow } from '../schemas/policy';
import type { Hold } from '../state/model';

/** The changes of level that this load calls for but that must wait. A load that turns back cancels the wait. */
export function trackHolds(
  levels: readonly LevelRow[],
  level: number,
  loadPct: number,
  running: readonly Hold[],
  now: number,
): Hold[] {
  const holds: Hold[] = [];
  for (const row of levels) {
    const change = row.level > level ? 'START' : 'END';
    const seconds = change === 'START' ? row.enterHoldSeconds : row.exitHoldSeconds;
    if (!seconds || !(change === 'START' ? loadPct >= row.enterPct : loadPct < row.exitPct)) continue;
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
  { loadPct, risingPct }: { loadPct: number; risingPct: number },
  holds: readonly Hold[],
  now: number,
): number {
  const inForce = levels.findLast((row) => {
    const waiting = holds.some((hold) => hold.level === row.level && hold.until > now);
    return row.level > previous ? risingPct >= row.enterPct && !waiting : loadPct >= row.exitPct || waiting;
  });
  return inForce?.level ?? 0;
}

/** Those of the holds that still have a change to make, now that the cell is at this level. */
export function holdsLeft(holds: readonly Hold[], level: number): Hold[] {
  return holds.filter((hold) => (hold.change === 'START' ? hold.level > level : hold.level <= level));
}
