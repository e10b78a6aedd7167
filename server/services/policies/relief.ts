import type { CellState, LevelRow, Policy, PolicyRef, Rulebook } from '@/server/engine';
import { requireCell } from '../cells';
import type { Basics } from '../context';
import { BEST_ARP_FLOOR } from '../schemas/policies';
import { describeChanges, type PolicyChange } from '../schemas/policy-changes';
import { DROPPED, fateAt, THROTTLED, type Fate } from './fate';
import { lintPolicy } from './lint';
import { givenTime, outcomeUnder, presentLoadPct, type Outcome } from './outcome';
import { countSheddable, surveySheddable, totalOf, type Sheddable } from './sheddable';
import { isSilent, pacer, takeSnapshot, type Snapshot } from './snapshot';
import { widenings } from './widening';

export interface Proposal {
  readonly levels: LevelRow[];
  readonly changes: PolicyChange[];
  /** Its level is above 0 where the cell would be eased, but not relieved. */
  readonly outcome: Outcome;
  /** Live bearers, in all the policy's cells, that some level could treat worse than now. */
  readonly exposed: number;
}

export interface Relief {
  readonly ref: PolicyRef;
  readonly active: Policy;
  readonly loadPct: number;
  readonly stuckAtLevel: number;
  /** Null where no safe change would get the cell below that level. */
  readonly proposal: Proposal | null;
}

export function isStuck({ congestion }: CellState): boolean {
  return congestion.unrelieved === 'NO_CANDIDATES';
}

/** Null unless the cell is congested by its load, because nothing matches. */
export async function proposeRelief(basics: Basics, id: string, arpFloor = BEST_ARP_FLOOR): Promise<Relief | null> {
  const snapshot = await basics.runtime.read((network) => {
    const cell = requireCell(network, id);
    return isStuck(cell) && !isSilent(basics, cell) ? takeSnapshot(network, cell.config.policy, [cell]) : undefined;
  });
  return snapshot ? findRelief(snapshot, id, arpFloor, await surveySheddable(basics, snapshot.active)) : null;
}

/** Works down from the level that the cell is stuck at, taking at each the smallest change that gets it below. */
export async function findRelief(
  { active, cells }: Snapshot,
  id: string,
  arpFloor: number,
  everywhere = countSheddable(cells, active),
): Promise<Relief | null> {
  const cell = cells.find(({ config }) => config.id === id);
  // No change can be shown to help where relief cannot be estimated, so blind shedding is left out.
  const byLoad = (policy: Policy): Rulebook => givenTime(active, { ...policy, maxBlindDropsPerReport: 0 });
  const now = cell && outcomeUnder(cell, byLoad(active.policy));
  if (!cell || !now?.level) return null;

  const breathe = pacer();
  const inCell = countSheddable([cell], active);
  const warningsOf = (policy: Policy): string[] =>
    lintPolicy(policy, everywhere).map(({ level, rule }) => `${level} ${rule}`);
  const known = new Set(warningsOf(active.policy));

  const stepDown = async (from: Policy, row: LevelRow): Promise<{ policy: Policy; outcome: Outcome } | undefined> => {
    const candidates: { policy: Policy; size: Size }[] = [];
    for (const policy of widenings(from, row, inCell, arpFloor)) {
      candidates.push({ policy, size: sizeOf(active.policy, policy, everywhere) });
      await breathe();
    }
    for (const { policy } of candidates.sort((a, b) => smallestFirst(a.size, b.size))) {
      const outcome = outcomeUnder(cell, byLoad(policy));
      const helps = outcome && outcome.level < row.level;
      if (helps && warningsOf(policy).every((warning) => known.has(warning))) return { policy, outcome };
      await breathe();
    }
    return undefined;
  };

  let best = { policy: active.policy, outcome: now };
  for (;;) {
    const row = best.policy.levels.find(({ level }) => level === best.outcome.level);
    const next = row && (await stepDown(best.policy, row));
    if (!next) break;
    best = next;
  }
  const { policy, outcome } = best;
  const proposal = {
    levels: policy.levels,
    changes: describeChanges(active.policy, policy),
    outcome,
    exposed: totalOf(everywhere.filter((group) => worsenings(active.policy, policy, group).length > 0)),
  };
  return {
    ref: active.ref,
    active: active.policy,
    loadPct: presentLoadPct(cell),
    stuckAtLevel: now.level,
    proposal: outcome === now ? null : proposal,
  };
}

/** Live bearers newly open to a drop, then to a throttle (both counted once per level), then fields changed. */
type Size = readonly [drops: number, throttles: number, fields: number];

function smallestFirst(a: Size, b: Size): number {
  return a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
}

function sizeOf(before: Policy, after: Policy, live: readonly Sheddable[]): Size {
  const newly = (fate: Fate): number =>
    totalOf(
      live.flatMap((group) => worsenings(before, after, group).flatMap((each) => (each === fate ? [group] : []))),
    );
  const fields = describeChanges({ ...before, qci: [] }, { ...after, qci: [] }).length;
  return [newly(DROPPED), newly(THROTTLED), fields];
}

/** The new fate of these bearers at each level where it is worse. */
function worsenings(before: Policy, after: Policy, { qci, arp }: Sheddable): Fate[] {
  const row = before.qci.find((each) => each.qci === qci);
  return after.levels.flatMap((level, index) => {
    const fate = fateAt(level, row, arp);
    return fate > fateAt(before.levels[index], row, arp) ? [fate] : [];
  });
}
