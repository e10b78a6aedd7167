import type { CommandOf, LevelRow } from '@/server/engine';
import { exactly, percent } from './fraction';
import { reaches, shed } from './shedding';
import { restoreOneStep } from './throttling';
import { bearersIn, cellNamed, matches, observes, policyIn, policyOf, refuse, sessionOf, totalRate } from './world';
import type { Bearer, Direction, LiveCell, World } from './world';

export function checkBarring(world: World, bearer: Bearer) {
  const { id, level } = cellNamed(world, sessionOf(world, bearer).cell);
  const row = policyOf(world, bearer).levels.find((candidate) => candidate.level === level);
  if (row?.barNew && matches(world, bearer, row) && !observes(world, id)) refuse('BARRED');
}

/** Puts the cell at the highest level that has waited long enough to start, or not long enough to end. */
function settleLevel(world: World, cell: LiveCell) {
  const isOver = (time?: number) => time !== undefined && time <= world.now;
  const inForce = (row: LevelRow) =>
    row.level > cell.level
      ? isOver(cell.startsAt[row.level]) && reaches(cell.estimate!, row.enterPct)
      : cell.endsAt[row.level] > world.now || reaches(cell.load!, row.exitPct);
  const level = policyIn(world, cell.id).levels.findLast(inForce)?.level ?? 0;
  if (cell.level === 0 && level > 0) cell.episode += 1;
  cell.level = level;

  const only = (waits: Record<number, number>, wanted: (level: number) => boolean) =>
    Object.fromEntries(Object.entries(waits).filter(([key]) => wanted(Number(key))));
  cell.startsAt = only(cell.startsAt, (other) => other > level);
  cell.endsAt = only(cell.endsAt, (other) => other <= level);
}

const tidy = <Shedding extends { throttled: unknown[] }>({ throttled, ...rest }: Shedding) => ({
  ...rest,
  ...(throttled.length > 0 && { throttled: throttled as Shedding['throttled'] }),
});

export function report(world: World, command: CommandOf<'report'>) {
  const cell = cellNamed(world, command.cell);
  const loadOf = (direction: Direction, pct?: number) =>
    pct === undefined ? percent(totalRate(world, bearersIn(world, cell.id), direction), cell[direction]) : exactly(pct);
  const load =
    (cell.load =
    cell.estimate =
      { dlKbps: loadOf('dlKbps', command.dlPct), ulKbps: loadOf('ulKbps', command.ulPct) });

  const { startsAt, endsAt } = cell;
  const waitFor = (seconds: number, running?: number) =>
    (seconds > 0 ? running : undefined) ?? world.now + 1_000 * seconds;
  Object.assign(cell, { startsAt: {}, endsAt: {} });
  for (const { level, enterPct, exitPct, enterHoldSeconds = 0, exitHoldSeconds = 0 } of policyIn(world, cell.id)
    .levels) {
    if (level > cell.level && reaches(load, enterPct)) {
      cell.startsAt[level] = waitFor(enterHoldSeconds, startsAt[level]);
    } else if (level <= cell.level && !reaches(load, exitPct)) {
      if (exitHoldSeconds > 0) cell.endsAt[level] = waitFor(exitHoldSeconds, endsAt[level]);
    } else if (level in startsAt || level in endsAt) world.paths.push('a hold is broken off');
  }
  settleLevel(world, cell);
  if (cell.level in cell.endsAt) world.paths.push('held by its exit hold');
  if (startsAt[cell.level] <= world.now) world.paths.push('a report completes a start');

  const shedding = shed(world, cell);
  restoreOneStep(world, cell);
  return { level: cell.level, ...tidy(shedding) };
}

export function tick(world: World) {
  const sheddings = [];
  for (const cell of world.cells.toSorted((a, b) => a.id.localeCompare(b.id))) {
    const { level, startsAt, endsAt } = cell;
    const isOver = (time: number) => time <= world.now;
    if ([...Object.values(startsAt), ...Object.values(endsAt)].some(isOver)) settleLevel(world, cell);
    if (cell.level > level) sheddings.push(shed(world, cell));
    if (cell.level !== level) world.paths.push(`a tick ${cell.level > level ? 'starts' : 'ends'} a level`);
    else if (Object.values(startsAt).some(isOver)) world.paths.push('shedding has forestalled a start');

    if (world.now - cell.restoredAt < 5_000) continue;
    restoreOneStep(world, cell);
    if (cell.restoredAt === world.now) world.paths.push('a tick restores');
  }
  return tidy({
    dropped: sheddings.flatMap(({ dropped }) => dropped),
    throttled: sheddings.flatMap(({ throttled }) => throttled),
  });
}
