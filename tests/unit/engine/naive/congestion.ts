import type { CommandOf, Policy } from '@/server/engine';
import { drop } from './admission';
import { atLeast, exactly, minus, percent, type Fraction } from './fraction';
import { bearersIn, cellNamed, DIRECTIONS, inOrderOfGoing, matches, policyIn, policyOf } from './world';
import { rateOf, refuse, sessionOf, totalRate } from './world';
import type { Bearer, Direction, World } from './world';

function levelFor(policy: Policy, previous: number, load: Record<Direction, Fraction>) {
  const reaches = (pct: number) => DIRECTIONS.some((direction) => atLeast(load[direction], pct));
  const held = policy.levels.filter((row) => reaches(row.enterPct) || (row.level <= previous && reaches(row.exitPct)));
  return Math.max(0, ...held.map((row) => row.level));
}

export function checkBarring(world: World, bearer: Bearer) {
  const { level } = cellNamed(world, sessionOf(world, bearer).cell);
  const row = policyOf(world, bearer).levels.find((candidate) => candidate.level === level);
  if (row?.barNew && matches(world, bearer, row)) refuse('BARRED');
}

export function report(world: World, command: CommandOf<'report'>) {
  const cell = cellNamed(world, command.cell);
  const policy = policyIn(world, cell.id);
  const loadOf = (direction: Direction, pct?: number) =>
    pct === undefined ? percent(totalRate(world, bearersIn(world, cell.id), direction), cell[direction]) : exactly(pct);
  const load = { dlKbps: loadOf('dlKbps', command.dlPct), ulKbps: loadOf('ulKbps', command.ulPct) };
  const level = (cell.level = levelFor(policy, cell.level, load));

  const holdsOthersUp = (bearer: Bearer) =>
    bearer.isDefault && world.bearers.some((other) => other.session === bearer.session && !other.isDefault);
  const dropped = [];
  for (let working = level; working > 0; working = levelFor(policy, working, load)) {
    if (dropped.length >= policy.maxDropsPerReport) return { level, dropped, unrelieved: 'DROP_LIMIT' as const };

    const row = policy.levels.find((candidate) => candidate.level === working)!;
    const helps = (bearer: Bearer) =>
      DIRECTIONS.some((direction) => rateOf(world, bearer, direction) > 0 && atLeast(load[direction], row.exitPct));
    const candidates = bearersIn(world, cell.id).filter(
      (bearer) => matches(world, bearer, row) && helps(bearer) && !holdsOthersUp(bearer),
    );
    const [victim] = inOrderOfGoing(world, candidates);
    if (!victim) return { level, dropped, unrelieved: 'NO_CANDIDATES' as const };

    if (working < level) world.paths.push('shed at a lower level');
    if (victim.sharingId !== undefined) world.paths.push('shed a sharing bearer');
    for (const direction of DIRECTIONS) {
      load[direction] = minus(load[direction], percent(rateOf(world, victim, direction), cell[direction]));
    }
    dropped.push(drop(world, victim, 'CONGESTION'));
  }
  return { level, dropped };
}
