import type { LevelRow, Policy } from '@/server/engine';
import { drop } from './admission';
import type { Outcome } from './engine';
import { atLeast, minus, percent } from './fraction';
import { enforcingTwin, say } from './observing';
import { bearersIn, cellNamed, DIRECTIONS, inOrderOfGoing, isGbr, matches, observes, policyIn, rateOf } from './world';
import type { Bearer, LiveCell, Load, World } from './world';

export const reaches = (load: Load, pct: number) => DIRECTIONS.some((direction) => atLeast(load[direction], pct));

const rowFor = (policy: Policy, ceiling: number, load: Load) =>
  policy.levels.findLast((row) => row.level <= ceiling && reaches(load, row.exitPct));

const capFor = (world: World, bearer: Bearer, row: LevelRow) => (isGbr(world, bearer) ? undefined : row.throttleKbps);

function nextVictim(world: World, cell: LiveCell, row: LevelRow, load: Load) {
  const holdsOthersUp = (bearer: Bearer) =>
    bearer.isDefault && world.bearers.some((other) => other.session === bearer.session && !other.isDefault);
  const candidates = bearersIn(world, cell.id).filter((bearer) => {
    const cap = capFor(world, bearer, row);
    const helps = DIRECTIONS.some(
      (direction) => rateOf(world, bearer, direction) > (cap ?? 0) && atLeast(load[direction], row.exitPct),
    );
    return matches(world, bearer, row) && helps && (cap !== undefined || !holdsOthersUp(bearer));
  });
  return inOrderOfGoing(world, candidates).at(0);
}

function brakeStopsDrop(world: World) {
  const lastOfItsSecond = (at: number) => world.shedAt.findLast((other) => other < at - (at % 1_000) + 1_000)!;
  const lastMinute = world.shedAt.filter((at) => world.now - lastOfItsSecond(at) < 60_000);
  if (world.brakedAt !== undefined) world.paths.push('the brake holds');
  else if (lastMinute.length >= (world.controls.maxDropsPerMinute ?? Infinity)) world.brakedAt = world.now;
  return world.brakedAt !== undefined;
}

interface Shedding extends Pick<Outcome, 'dropped' | 'unrelieved'> {
  throttled: { bearer: string; toKbps: number }[];
}

function enforce(world: World, cell: LiveCell, acts: [kind: 'WOULD_DROP' | 'WOULD_THROTTLE', bearer: string][] = []) {
  const policy = policyIn(world, cell.id);
  const load = (cell.estimate = { ...cell.estimate! });
  const done: Shedding = { dropped: [], throttled: [] };
  for (let row = rowFor(policy, cell.level, load); row; row = rowFor(policy, row.level, load)) {
    const victim = nextVictim(world, cell, row, load);
    const cap = victim && capFor(world, victim, row);
    const wouldDrop = (victim ? cap : row.throttleKbps) === undefined;
    if (wouldDrop && done.dropped.length >= policy.maxDropsPerReport) done.unrelieved = 'DROP_LIMIT';
    else if (!victim) done.unrelieved = 'NO_CANDIDATES';
    else if (wouldDrop && brakeStopsDrop(world)) done.unrelieved = 'BRAKE';
    if (!victim || done.unrelieved) break;

    if (row.level < cell.level) world.paths.push('shed at a lower level');
    if (victim.sharingId !== undefined) world.paths.push('shed a sharing bearer');
    if (victim.cap !== undefined) world.paths.push(`${cap ? 'throttled' : 'dropped'} a throttled bearer`);
    if (row.throttleKbps && !cap) world.paths.push('a throttling level drops GBR');
    for (const direction of DIRECTIONS) {
      const freed = Math.max(0, rateOf(world, victim, direction) - (cap ?? 0));
      load[direction] = minus(load[direction], percent(freed, cell[direction]));
      if (!atLeast(load[direction], 0)) load[direction] = percent(0, 1);
    }
    acts.push([cap ? 'WOULD_THROTTLE' : 'WOULD_DROP', victim.name]);
    if (cap) {
      victim.cap = cap;
      done.throttled = [
        ...done.throttled.filter(({ bearer }) => bearer !== victim.name),
        { bearer: victim.name, toKbps: cap },
      ];
    } else {
      done.dropped.push(drop(world, victim, 'CONGESTION'));
      world.shedAt = [...world.shedAt, world.now];
    }
  }
  return done;
}

/** Sheds from the cell's estimated load. */
export function shed(world: World, cell: LiveCell): Shedding {
  if (!observes(world, cell.id)) return enforce(world, cell);
  const twin = enforcingTwin(world, cell.id);
  const acts: Parameters<typeof enforce>[2] = [];
  const { unrelieved } = enforce(twin, cellNamed(twin, cell.id), acts);
  const final = acts.filter((act) => act === acts.findLast((other) => String(other) === String(act)));
  for (const [kind, bearer] of final) say(world, kind, bearer);
  return { dropped: [], throttled: [], ...(unrelieved && { unrelieved }) };
}
