import type { LevelRow, Policy } from '@/server/engine';
import { drop } from './admission';
import type { Outcome } from './engine';
import { atLeast, minus, percent } from './fraction';
import { triggered } from './measurements';
import { enforcingTwin, say } from './observing';
import { bearersIn, cellNamed, DIRECTIONS, inOrderOfGoing, isGbr, matches, observes, policyIn, rateOf } from './world';
import type { Bearer, LiveCell, Load, World } from './world';

export const reaches = (load: Load, pct: number) => DIRECTIONS.some((direction) => atLeast(load[direction], pct));

const rowFor = (policy: Policy, ceiling: number, load: Load) =>
  policy.levels.findLast((row) => row.level <= ceiling && reaches(load, row.exitPct));

const capFor = (world: World, bearer: Bearer, row: LevelRow) => (isGbr(world, bearer) ? undefined : row.throttleKbps);

/** With no load to go by, either direction helps. */
function nextVictim(world: World, cell: LiveCell, row: LevelRow, load?: Load) {
  const holdsOthersUp = (bearer: Bearer) =>
    bearer.isDefault && world.bearers.some((other) => other.session === bearer.session && !other.isDefault);
  const candidates = bearersIn(world, cell.id).filter((bearer) => {
    const cap = capFor(world, bearer, row);
    const helps = DIRECTIONS.some(
      (direction) => rateOf(world, bearer, direction) > (cap ?? 0) && (!load || atLeast(load[direction], row.exitPct)),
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

interface Shedding extends Pick<Outcome, 'dropped'> {
  throttled: { bearer: string; toKbps: number }[];
}

type Act = [kind: 'WOULD_DROP' | 'WOULD_THROTTLE', bearer: string];

/** Sheds one bearer from the row, or says why it cannot. */
function shedOne(world: World, cell: LiveCell, row: LevelRow, byMetrics: boolean, done: Shedding, acts: Act[]) {
  const policy = policyIn(world, cell.id);
  const load = (cell.estimate = { ...cell.estimate! });
  const blind = byMetrics || cell.dlKbps === 0;
  if (blind && acts.length >= policy.maxBlindDropsPerReport) return 'ENOUGH';
  const victim = nextVictim(world, cell, row, byMetrics ? undefined : load);
  const cap = victim && capFor(world, victim, row);
  const wouldDrop = (victim ? cap : row.throttleKbps) === undefined;
  if (wouldDrop && done.dropped.length >= policy.maxDropsPerReport) return 'DROP_LIMIT';
  if (!victim) return 'NO_CANDIDATES';
  if (wouldDrop && brakeStopsDrop(world)) return 'BRAKE';

  if (blind) world.paths.push(`${cap ? 'throttled' : 'dropped'} blind`);
  if (row.level < cell.level) world.paths.push('shed at a lower level');
  if (victim.sharingId !== undefined) world.paths.push('shed a sharing bearer');
  if (victim.cap !== undefined) world.paths.push(`${cap ? 'throttled' : 'dropped'} a throttled bearer`);
  if (row.throttleKbps && !cap) world.paths.push('a throttling level drops GBR');
  for (const direction of DIRECTIONS.filter((each) => cell[each] > 0)) {
    const freed = Math.max(0, rateOf(world, victim, direction) - (cap ?? 0));
    load[direction] = minus(load[direction], percent(freed, cell[direction]));
    if (!atLeast(load[direction], 0)) load[direction] = percent(0, 1);
  }
  acts.push([cap ? 'WOULD_THROTTLE' : 'WOULD_DROP', victim.name]);
  cell.shedAt = Math.max(world.now, cell.measuredAt!, cell.shedAt ?? 0);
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

function enforce(world: World, cell: LiveCell, acts: Act[] = []) {
  const policy = policyIn(world, cell.id);
  const done: Shedding = { dropped: [], throttled: [] };
  const byMetrics = policy.levels.findLast((row) => row.level <= cell.level && triggered(cell, row, 'exit'));
  let braked: LiveCell['stuck'];
  for (let before = -1; acts.length > before;) {
    before = acts.length;
    cell.stuck = undefined;
    const byLoad = rowFor(policy, cell.level, cell.estimate!);
    for (const row of byMetrics && byMetrics.level > (byLoad?.level ?? 0) ? [byMetrics, byLoad] : [byLoad]) {
      if (!row || acts.length > before) break;
      const why = shedOne(world, cell, row, row !== byLoad, done, acts);
      if (why === 'ENOUGH') world.paths.push('the blind limit is reached');
      else if (why) cell.stuck = { why, level: row.level };
      else if (cell.stuck) world.paths.push(`load sheds past a blind ${cell.stuck.why}`);
      if (why === 'BRAKE') braked = cell.stuck;
    }
  }
  cell.stuck = braked ?? cell.stuck;
  return done;
}

/** Sheds from the cell's estimated load. */
export function shed(world: World, cell: LiveCell): Shedding {
  const spent = cell.dated && cell.measuredAt! <= (cell.shedAt ?? -Infinity);
  const stale = cell.dated && world.now - cell.measuredAt! > world.silentAfterMs;
  if (spent || stale) {
    const by = cell.heardAt === world.now ? 'a report' : 'a tick';
    if (cell.level > 0) world.paths.push(`${by} sheds nothing for a ${spent ? 'spent' : 'stale'} measurement`);
    if (cell.stuck && cell.stuck.level > cell.level) cell.stuck = undefined;
    return { dropped: [], throttled: [] };
  }
  if (!observes(world, cell.id)) return enforce(world, cell);
  const twin = enforcingTwin(world, cell.id);
  const acts: Act[] = [];
  enforce(twin, cellNamed(twin, cell.id), acts);
  cell.stuck = cellNamed(twin, cell.id).stuck;
  const final = acts.filter((act) => act === acts.findLast((other) => String(other) === String(act)));
  if (cell.dlKbps === 0 && acts.length > 0) world.paths.push('would shed with an unknown capacity');
  for (const [kind, bearer] of final) say(world, kind, bearer);
  return { dropped: [], throttled: [] };
}
