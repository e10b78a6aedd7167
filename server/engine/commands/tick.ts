import type { Decision } from '../decisions/decision';
import { done } from '../decisions/record';
import { assess, stepDown } from '../rules/assessment';
import { brakeHasRunOut, releaseBrake } from '../rules/brake';
import { actsOnSilence } from '../rules/freshness';
import { heldLevelFor } from '../rules/holds';
import { endPassingOver, passingOverHasRunOut } from '../rules/passing-over';
import { hasRatesToRestore, RESTORE_EVERY_MS, restoreRates } from '../rules/restoring';
import { liftThrottles } from '../rules/throttling';
import type { Assessment, Result } from '../schemas/result';
import { peakOf, type CellState } from '../state/model';
import type { Network } from '../state/network';

export function tick(network: Network): Result {
  const decisions: Decision[][] = [];
  const levelChanges: Assessment[] = [];
  if (brakeHasRunOut(network.brake, network.now)) releaseBrake(network);
  for (const cell of cellsWithWork(network, network.now)) {
    endPassingOver(network, cell);
    if (actsOnSilence(network, cell, network.now)) {
      levelChanges.push(...standDown(network, cell));
      continue;
    }
    const level = levelAt(cell, network.now);
    const { load, estimate, holds } = cell.congestion;
    if (level !== cell.congestion.level && load && estimate) {
      const move = level > cell.congestion.level ? assess : stepDown;
      const outcome = move(network, cell, { level, load, estimate, holds });
      decisions.push(outcome.decisions);
      levelChanges.push(outcome.assessment);
    }
    if (restoringIsDue(cell, network.now)) restoreRates(network, cell);
  }
  return { ...done(decisions.flat()), levelChanges };
}

/** With no data, nobody is barred or throttled. The last load stays on show, with its age. */
function standDown(network: Network, cell: CellState): Assessment[] {
  const { load, level } = cell.congestion;
  liftThrottles(network, cell);
  if (!load) return [];
  const estimate = { dlPct: load.dlPct, ulPct: load.ulPct };
  const { assessment } = stepDown(network, cell, { level: 0, load, estimate, holds: [] });
  return level > 0 ? [{ ...assessment, silent: true }] : [];
}

/** Whether a tick at this time would do anything, so that an idle network needs no writes. */
export function tickIsDue(network: Network, atMs: number): boolean {
  const now = Math.max(atMs, network.now);
  return brakeHasRunOut(network.brake, now) || cellsWithWork(network, now).length > 0;
}

/** By name, so that the outcome does not depend on the order in which cells were loaded. */
function cellsWithWork(network: Network, now: number): CellState[] {
  return [...network.cells.values()]
    .filter(
      (cell) =>
        actsOnSilence(network, cell, now) ||
        levelAt(cell, now) !== cell.congestion.level ||
        restoringIsDue(cell, now) ||
        passingOverHasRunOut(cell, now),
    )
    .sort((a, b) => (a.config.id < b.config.id ? -1 : 1));
}

/** Between reports, only a hold that runs out changes a level. */
function levelAt({ congestion, rulebook }: CellState, now: number): number {
  const { level, load, estimate, holds } = congestion;
  if (!load || !estimate || !holds.some((hold) => hold.until <= now)) return level;
  // An edit since the report may have added rows, and those must wait for a report of their own.
  const rows = rulebook.policy.levels.filter(
    (row) => row.level <= level || holds.some((hold) => hold.level === row.level),
  );
  const reading = { loadPct: peakOf(load).pct, metrics: load.metrics };
  return heldLevelFor(rows, level, reading, peakOf(estimate).pct, holds, now);
}

function restoringIsDue(cell: CellState, now: number): boolean {
  return hasRatesToRestore(cell) && now - cell.congestion.restoredAt >= RESTORE_EVERY_MS;
}
