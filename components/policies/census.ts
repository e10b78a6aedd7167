import { levelCoversQci, type LevelRow, type QciRow } from '@/server/engine/schemas/policy';
import type { CensusEntry } from '@/server/services/network/census';

export function bearersOfQci(census: readonly CensusEntry[], qci: number): number {
  return census.reduce((sum, entry) => sum + (entry.qci === qci ? entry.bearers : 0), 0);
}

/** The live bearers that meet a level's criteria, whatever level their cells are at now. */
export function bearersMatching(census: readonly CensusEntry[], level: LevelRow, qciRows: readonly QciRow[]): number {
  const covered = new Set(qciRows.filter((row) => levelCoversQci(level, row)).map((row) => row.qci));
  return census
    .filter(({ qci, arp }) => covered.has(qci) && arp >= level.arpThreshold)
    .reduce((sum, entry) => sum + entry.vulnerable, 0);
}
