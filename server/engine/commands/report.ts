import { done, misaddressed } from '../decisions/record';
import { assess } from '../rules/assessment';
import { estimateDemand } from '../rules/demand';
import { whyIgnored } from '../rules/freshness';
import { heldLevelFor, trackHolds } from '../rules/holds';
import { tidyPct } from '../rules/levels';
import { endPassingOver } from '../rules/passing-over';
import { hasRatesToRestore, restoreRates } from '../rules/restoring';
import { parseTime, type CommandOf } from '../schemas/command';
import type { Result } from '../schemas/result';
import { peakOf, type Load } from '../state/model';
import type { Network } from '../state/network';

export function report(network: Network, command: CommandOf<'report'>): Result {
  const cell = network.cells.get(command.cell);
  if (!cell) return misaddressed('UNKNOWN_CELL');

  const { usage, config, congestion: before } = cell;
  const measuredAt = command.measuredAt === undefined ? undefined : parseTime(command.measuredAt);
  const ignored = measuredAt === undefined ? undefined : whyIgnored(network, cell, measuredAt);
  if (ignored) return { ...done(), level: before.level, ignored };

  const load: Load = {
    at: network.now,
    dlPct: command.dlPct ?? modelledPct(usage.dlKbps, config.dlKbps),
    ulPct: command.ulPct ?? modelledPct(usage.ulKbps, config.ulKbps),
    dlModelled: command.dlPct === undefined,
    ulModelled: command.ulPct === undefined,
    ...(command.metrics && { metrics: command.metrics }),
    ...(measuredAt !== undefined && { measuredAt, predatesShedding: measuredAt <= (before.shedAt ?? -Infinity) }),
  };
  const { levels } = cell.rulebook.policy;
  const reading = { loadPct: peakOf(load).pct, metrics: load.metrics };
  const holds = trackHolds(levels, before.level, reading, before.holds, network.now);
  const level = heldLevelFor(levels, before.level, reading, reading.loadPct, holds, network.now);
  const estimate = { dlPct: load.dlPct, ulPct: load.ulPct };
  endPassingOver(network, cell);
  estimateDemand(network, cell, load, level);
  const { assessment, decisions } = assess(network, cell, { level, load, estimate, holds });
  if (hasRatesToRestore(cell)) restoreRates(network, cell);

  const result = done(decisions);
  result.level = level;
  if (assessment.unrelieved) result.unrelieved = assessment.unrelieved;
  result.assessment = assessment;
  return result;
}

/** With no capacity to go by, the direction cannot raise a level. */
function modelledPct(kbps: number, capacityKbps: number): number {
  return capacityKbps > 0 ? tidyPct((100 * kbps) / capacityKbps) : 0;
}
