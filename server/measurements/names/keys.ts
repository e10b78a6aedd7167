import { isGap } from '../values/numbers';
import { parseStamp } from '../values/stamps';
import { has, hasOnly, type Heading, type Word } from './words';

const ZONE_IN_NAME = /[([].*|\b(utc|gmt)\s*[+-].*/i;
const NAMING: Word[] = ['name', 'id', 'local'];

function lowest(headings: readonly Heading[], rank: (heading: Heading) => number): Heading | undefined {
  return headings.toSorted((a, b) => rank(a) - rank(b))[0];
}

function holds({ examples }: Heading, test: (example: string) => boolean): boolean {
  const values = examples.filter((example) => !isGap(example));
  return values.length > 0 && 2 * values.filter(test).length >= values.length;
}

export function isNamedAsTime(heading: Heading): boolean {
  const allowed: Word[] = ['time', 'hour', 'date', 'period', 'start', 'end', 'local', 'id', 'ms'];
  const mayHaveRemark = ZONE_IN_NAME.test(heading.name) && !has(heading, 'percent', 'other', 'prb');
  return has(heading, 'time', 'hour', 'date', 'period') && (hasOnly(heading, ...allowed) || mayHaveRemark);
}

/** The column that holds the time, and the one that holds its date if it has none itself. */
export function findTime(headings: readonly Heading[]): { time?: string; date?: string } {
  const dated = (each: Heading): boolean => holds(each, (text) => parseStamp(text)?.date !== undefined);
  const timed = (each: Heading): boolean => holds(each, (text) => parseStamp(text)?.clockMs !== undefined);
  // A number is a time only under a time's name.
  const written = (each: Heading): boolean => holds(each, (text) => /\d[-/:]\w|\d\.\d+\.\d/.test(text));
  const usable = headings.filter((each) => isNamedAsTime(each) || (written(each) && (dated(each) || timed(each))));
  const rank = (each: Heading): number =>
    4 * Number(!isNamedAsTime(each)) + 2 * Number(has(each, 'end')) + Number(has(each, 'local'));

  const date = lowest(usable.filter(dated), (each) => rank(each) + Number(!timed(each)) / 2);
  const isWhole = date?.examples.some((text) => parseStamp(text)?.clockMs) ?? false;
  if (date && isWhole) return { time: date.name };
  const clocks = usable.filter(
    (each) => each !== date && (timed(each) || (has(each, 'hour', 'time') && holds(each, isHour))),
  );
  const clock = lowest(clocks, (each) => rank(each) + Number(!timed(each)) / 2);
  if (clock) return date && !dated(clock) ? { time: clock.name, date: date.name } : { time: clock.name };
  const only = date ?? lowest(usable, rank);
  return only ? { time: only.name } : {};
}

function isHour(text: string): boolean {
  return /^\d\d?$/.test(text) && Number(text) <= 24;
}

function isText(heading: Heading): boolean {
  return holds(heading, (text) => /\p{L}/u.test(text) && !/^[-\d.,e%]+$/i.test(text) && !parseStamp(text));
}

/** Such as "Viavi.Cell.Name", but not "Cell radius". */
function mayNameCell(heading: Heading): boolean {
  const isNaming = has(heading, 'name', 'id') || (isText(heading) && /cell\W*$/i.test(heading.name));
  return has(heading, 'cell') && hasOnly(heading, 'cell', 'unknown', ...NAMING) && isNaming;
}

function naming(headings: readonly Heading[], ...kinds: Word[]): Heading[] {
  const isEmpty = ({ examples }: Heading): boolean => examples.length === 0;
  const rank = (each: Heading): number =>
    4 * Number(isEmpty(each)) + Number(!has(each, 'name')) + Number(has(each, 'id')) + Number(has(each, 'local'));
  return headings
    .filter(
      (each) =>
        has(each, ...kinds) && hasOnly(each, ...kinds, ...NAMING, ...(kinds[0] === 'cell' ? (['site'] as const) : [])),
    )
    .sort((a, b) => rank(a) - rank(b));
}

export function isNamedAsCell(heading: Heading): boolean {
  return naming([heading], 'cell', 'object', 'site', 'sector', 'carrier').length > 0;
}

/** The columns that name a cell, and those that may yet prove to tell its rows apart. */
export function findCell(headings: readonly Heading[]): { cell: string[]; spare: string[] } {
  const [site, sector, carrier] = (['site', 'sector', 'carrier'] as const).map((kind) => naming(headings, kind)[0]);
  const cells = [
    ...new Set([...naming(headings, 'cell'), ...naming(headings, 'object'), ...headings.filter(mayNameCell)]),
  ];
  const [cell] = cells;
  // A small number is only unique within its site.
  const isLocal = cell && holds(cell, (text) => /^\d{1,3}$/.test(text));
  const chosen = cell ? [isLocal ? site : undefined, cell] : [site, sector, carrier];
  const others = chosen.some(Boolean) ? [] : headings.filter(isText);
  const names = (some: (Heading | undefined)[]): string[] => some.flatMap((each) => each?.name ?? []);
  const spare = [site, cells[1], sector, carrier, ...(others.length === 1 ? others : [])];
  return { cell: names(chosen), spare: names(spare.filter((each) => !chosen.includes(each))) };
}
