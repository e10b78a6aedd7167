import { listInWords, plural } from '@/lib/units';
import { nameSchema } from '@/server/engine';
import { UNIT_FACTORS, type Unit } from '@/server/services/schemas/feeds';
import type { Point } from './points';
import { quotable } from './prometheus';

/** `rate()` extrapolates, so a full cell can read a little over 100%. */
const HIGHEST_PCT = 105;
const HIGHEST_AMOUNT = 1e9;

/** Takes a sentence about what was left out. */
export type Complain = (problem: string) => void;

/** Each cell's one point. A cell with two gets neither, and a gap is left out. */
export function pointsByCell(
  points: readonly Point[],
  labels: readonly string[],
  complain: Complain,
): Map<string, Point> {
  const groups = new Map<string, Point[]>();
  const nameless: Point[] = [];
  for (const point of points) {
    const parts = labels.map((label) => point.labels[label]?.trim());
    const cell = parts.join('/');
    if (!parts.every(Boolean) || !nameSchema.safeParse(cell).success) nameless.push(point);
    else if (!groups.get(cell)?.push(point)) groups.set(cell, [point]);
  }
  if (nameless[0])
    complain(`${plural(nameless.length, 'series', 'series')} named no cell. ${whyNameless(nameless[0], labels)}`);

  const byCell = new Map<string, Point>();
  const doubled: [string, Point[]][] = [];
  for (const [cell, all] of groups) {
    // An exporter that restarts under new labels leaves an ended series behind, which is no rival.
    const rivals = all.some(({ ended }) => !ended) ? all.filter(({ ended }) => !ended) : all;
    if (rivals.length > 1) doubled.push([cell, rivals]);
    else if (rivals[0] && !Number.isNaN(rivals[0].value)) byCell.set(cell, rivals[0]);
  }
  if (doubled[0]) {
    const [cell, rivals] = doubled[0];
    complain(
      `${plural(doubled.length, 'cell has', 'cells have')} more than one series. Those of ${cell} differ in ` +
        `${differences(rivals)}. Add that to the cell's labels, or combine them with max by (${labels.join(', ')}).`,
    );
  }
  return byCell;
}

/** In the engine's unit. Where most values cannot be in the given one, the few that could are not believed either. */
export function inOwnUnit(points: Map<string, Point>, unit: Unit | undefined, complain: Complain): Map<string, Point> {
  const isShare = unit === 'percent' || unit === 'ratio';
  const factor = unit ? UNIT_FACTORS[unit] : 1;
  const sound = new Map<string, Point>();
  const unsound: [string, number][] = [];
  for (const [cell, point] of points) {
    const value = Math.round(point.value * factor * 1e4) / 1e4;
    if (value < 0 || value > (isShare ? HIGHEST_PCT : HIGHEST_AMOUNT)) unsound.push([cell, point.value]);
    else sound.set(cell, { ...point, value: isShare ? Math.min(value, 100) : value });
  }
  if (!unsound[0]) return sound;

  const [cell, value] = unsound[0];
  const range = isShare ? `outside 0 to ${100 / factor}` : 'negative or far too large';
  const advice = unit === 'ratio' && value > 0 && value <= HIGHEST_PCT ? ' It looks like a percentage.' : '';
  complain(`${plural(unsound.length, 'value is', 'values are')} ${range}, such as ${value} for ${cell}.${advice}`);
  if (unsound.length > sound.size) sound.clear();
  return sound;
}

function whyNameless(point: Point, labels: readonly string[]): string {
  const missing = labels.find((label) => !point.labels[label]?.trim());
  if (missing === undefined) return 'A name must be printable, and at most 128 characters long.';
  const others = Object.keys(point.labels).filter((label) => label !== '__name__');
  return `There is no label "${missing}"${others.length > 0 ? `, only ${quotable(listInWords(others))}` : ''}.`;
}

function differences([first, second]: readonly Point[]): string {
  const names = Object.keys({ ...first?.labels, ...second?.labels });
  return quotable(listInWords(names.filter((name) => first?.labels[name] !== second?.labels[name]))) || 'nothing';
}
