import type { CommandOf, LevelRow } from '@/server/engine';
import { exactly, percent } from './fraction';
import { isSilent, triggered, whyIgnored } from './measurements';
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
      ? isOver(cell.startsAt[row.level]) && (reaches(cell.estimate!, row.enterPct) || triggered(cell, row, 'enter'))
      : cell.endsAt[row.level] > world.now || reaches(cell.load!, row.exitPct) || triggered(cell, row, 'exit');
  const level = policyIn(world, cell.id).levels.findLast(inForce)?.level ?? 0;
  if (cell.level === 0 && level > 0) cell.episode += 1;
  cell.level = level;
  if (level === 0) cell.stuck = undefined;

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
  const dated = command.measuredAt !== undefined;
  const measuredAt = dated ? Date.parse(command.measuredAt!) : world.now;
  const ignored = dated ? whyIgnored(world, cell, measuredAt) : undefined;
  if (ignored) return { level: cell.level, dropped: [], ignored } as const;
  Object.assign(cell, { metrics: command.metrics, heardAt: world.now, measuredAt, dated });

  const loadOf = (direction: Direction, pct?: number) =>
    pct === undefined && cell[direction] > 0
      ? percent(totalRate(world, bearersIn(world, cell.id), direction), cell[direction])
      : exactly(pct ?? 0);
  const load =
    (cell.load =
    cell.estimate =
      { dlKbps: loadOf('dlKbps', command.dlPct), ulKbps: loadOf('ulKbps', command.ulPct) });

  const { startsAt, endsAt } = cell;
  const waitFor = (seconds: number, running?: number) =>
    (seconds > 0 ? running : undefined) ?? world.now + 1_000 * seconds;
  Object.assign(cell, { startsAt: {}, endsAt: {} });
  for (const row of policyIn(world, cell.id).levels) {
    const { level, enterPct, exitPct, enterHoldSeconds = 0, exitHoldSeconds = 0 } = row;
    if (level <= cell.level && triggered(cell, row, 'exit') && !triggered(cell, row, 'enter')) {
      world.paths.push('a metric stays between its exit and enter');
    }
    if (level > cell.level && (reaches(load, enterPct) || triggered(cell, row, 'enter'))) {
      if (!reaches(load, enterPct)) world.paths.push(`called for by ${row.triggers?.match} of its metrics`);
      cell.startsAt[level] = waitFor(enterHoldSeconds, startsAt[level]);
    } else if (level <= cell.level && !reaches(load, exitPct) && !triggered(cell, row, 'exit')) {
      if (exitHoldSeconds > 0) cell.endsAt[level] = waitFor(exitHoldSeconds, endsAt[level]);
    } else if (level in startsAt || level in endsAt) world.paths.push('a hold is broken off');
  }
  settleLevel(world, cell);
  if (cell.level in cell.endsAt) world.paths.push('held by its exit hold');
  if (startsAt[cell.level] <= world.now) world.paths.push('a report completes a start');

  const shedding = shed(world, cell);
  restoreOneStep(world, cell);
  return { level: cell.level, ...tidy(shedding), ...(cell.stuck && { unrelieved: cell.stuck.why }) };
}

function standDown(world: World, cell: LiveCell) {
  if (cell.level > 0) world.paths.push('silence ends a level');
  if (Object.keys(cell.startsAt).length > 0) world.paths.push('silence breaks off a hold');
  Object.assign(cell, { level: 0, startsAt: {}, endsAt: {}, stuck: undefined });
  for (const bearer of bearersIn(world, cell.id)) {
    if (bearer.cap !== undefined) world.paths.push('silence lifts a throttle');
    bearer.cap = undefined;
  }
}

export function tick(world: World) {
  const sheddings = [];
  for (const cell of world.cells.toSorted((a, b) => a.id.localeCompare(b.id))) {
    if (isSilent(world, cell)) {
      standDown(world, cell);
      continue;
    }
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
