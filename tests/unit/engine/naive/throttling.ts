import { atLeast, minus, percent } from './fraction';
import { bearersIn, demandOf, DIRECTIONS, inOrderOfGoing, matches, observes, policyIn, policyOf } from './world';
import { rateOf, sessionOf, type Bearer, type LiveCell, type World } from './world';

function whyCapEnds(world: World, bearer: Bearer, cap: number) {
  const throttling = policyOf(world, bearer).levels.filter((row) => row.throttleKbps !== undefined);
  if (DIRECTIONS.every((direction) => demandOf(world, bearer, direction) <= cap)) return 'its demand fits';
  if (!throttling.some((row) => matches(world, bearer, row))) return 'no level matches';
  if (observes(world, sessionOf(world, bearer).cell)) return 'the cell observes';
}

export function endIdleCaps(world: World) {
  for (const bearer of world.bearers) {
    const why = bearer.cap !== undefined && whyCapEnds(world, bearer, bearer.cap);
    if (!why) continue;
    bearer.cap = undefined;
    world.paths.push(`cap ends as ${why}`);
  }
}

export function restoreOneStep(world: World, cell: LiveCell) {
  const capped = bearersIn(world, cell.id).filter((bearer) => bearer.cap !== undefined);
  const holding = Object.keys({ ...cell.startsAt, ...cell.endsAt }).length > 0;
  if (cell.level > 0 || holding || capped.length === 0) return;
  const { exitPct } = policyIn(world, cell.id).levels[0];
  if (Object.values(cell.estimate!).some((pct) => atLeast(pct, exitPct))) return;
  cell.restoredAt = world.now;

  for (const bearer of inOrderOfGoing(world, capped).toReversed()) {
    const estimateAt = (cap: number) => {
      const [dlKbps, ulKbps] = DIRECTIONS.map((direction) => {
        const freed = rateOf(world, bearer, direction) - rateOf(world, { ...bearer, cap }, direction);
        return minus(cell.estimate![direction], percent(freed, cell[direction]));
      });
      return { dlKbps, ulKbps };
    };
    const whole = 2 * bearer.cap!;
    let cap = whole;
    while (cap > bearer.cap! && Object.values(estimateAt(cap)).some((pct) => atLeast(pct, exitPct))) cap--;
    world.paths.push(
      `restored by ${cap === whole ? 'a whole step' : cap > bearer.cap! ? 'part of a step' : 'nothing'}`,
    );
    cell.estimate = estimateAt(cap);
    bearer.cap = cap;
    if (cap < whole) return;
  }
}
