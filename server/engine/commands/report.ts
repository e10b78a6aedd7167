import { done, misaddressed } from '../decisions/record';
import { levelFor, tidyPct } from '../rules/levels';
import { shed } from '../rules/shedding';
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
  const row = levelFor(cell.rulebook.policy.levels, before.level, peakOf(load).pct);
  const level = row?.level ?? 0;
  const { decisions, unrelieved, remainingLevel, remainingPct } = shed(network, cell, load, row);
  const levelSince = level === before.level ? (before.levelSince ?? network.now) : network.now;
  cell.congestion = { level, levelSince, load, unrelieved };

  const result = done(decisions);
  result.level = level;
  if (unrelieved) result.unrelieved = unrelieved;
  result.assessment = {
    cell: config.id,
    load,
    previousLevel: before.level,
    previouslyUnrelieved: before.unrelieved,
    remainingLevel,
    remainingPct,
  };
  return result;
}
