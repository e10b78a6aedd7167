import type { LevelRow, QciRow } from '@/server/engine';

const FIRST_LEVEL: LevelRow = {
  level: 1,
  enterPct: 80,
  exitPct: 75,
  arpThreshold: 12,
  resourceTypes: ['NON_GBR'],
  barNew: true,
};
const LOAD_STEP_PCT = 2;
/** TS 29.212 5.3.17: 128 to 254 are for operators' own classes. */
const FIRST_OPERATOR_QCI = 128;

/** A little above the highest level and with its criteria, so that adding it exposes nobody new. */
export function nextLevel(levels: readonly LevelRow[]): LevelRow {
  const top = levels.toSorted((a, b) => a.level - b.level).at(-1);
  if (!top) return FIRST_LEVEL;
  const stepUp = (pct: number): number => Math.floor(pct) + LOAD_STEP_PCT;
  // With the same triggers, it would take the place of the level below whenever they are met.
  const { triggers: _triggers, ...criteria } = top;
  return { ...criteria, level: top.level + 1, enterPct: stepUp(top.enterPct), exitPct: stepUp(top.exitPct) };
}

/** Best effort, at the worst priority in the table, whichever scale that uses. */
export function nextQci(rows: readonly QciRow[]): QciRow {
  let qci = FIRST_OPERATOR_QCI;
  while (rows.some((row) => row.qci === qci)) qci += 1;
  const priority = Math.max(1, ...rows.map((row) => row.priority));
  return { qci, resourceType: 'NON_GBR', priority, rlcMode: 'AM', service: '' };
}
