import { done, misaddressed } from '../decisions/record';
import { assess } from '../rules/assessment';
import { heldLevelFor, trackHolds } from '../rules/holds';
import { tidyPct } from '../rules/levels';
import { hasRatesToRestore, restoreRates } from '../rules/restoring';
import type { CommandOf } from '../schemas/command';
import type { Result } from '../schemas/result';
import { peakOf, type Load } from '../state/model';
import type { Network } from '../state/network';

export function report(network: Network, command: CommandOf<'report'>): Result {
  const cell = network.cells.get(command.cell);
  if (!cell) return misaddressed('UNKNOWN_CELL');

  const { usage, config, congestion: before } = cell;
  const load: Load = {
    at: network.now,
    dlPct: command.dlPct ?? tidyPct((100 * usage.dlKbps) / config.dlKbps),
    ulPct: command.ulPct ?? tidyPct((100 * usage.ulKbps) / config.ulKbps),
    dlModelled: command.dlPct === undefined,
    ulModelled: command.ulPct === undefined,
  };
  const { levels } = cell.rulebook.policy;
  const loadPct = peakOf(load).pct;
  const holds = trackHolds(levels, before.level, loadPct, before.holds, network.now);
  const level = heldLevelFor(levels, before.level, { loadPct, risingPct: loadPct }, holds, network.now);
  const estimate = { dlPct: load.dlPct, ulPct: load.ulPct };
  const { assessment, decisions } = assess(network, cell, { level, load, estimate, holds });
  if (hasRatesToRestore(cell)) restoreRates(network, cell);

  const result = done(decisions);
  result.level = level;
  if (assessment.unrelieved) result.unrelieved = assessment.unrelieved;
  result.assessment = assessment;
  return result;
}
