import { MINUTE_MS, SECOND_MS } from '@/lib/time';
import { plural } from '@/lib/units';
import {
  LOADS,
  QUANTITIES,
  QUANTITY_NAMES,
  type FeedSettings,
  type Quantity,
  type Unit,
} from '@/server/services/schemas/feeds';
import { inOwnUnit, pointsByCell, type Complain } from './by-cell';
import { latestPoints, type Point } from './points';
import { askPrometheus, FeedError, type Series, type Server } from './prometheus';

const TIME_SUBJECT = 'Time of measurement';
/** Any time since 1973 is above this in milliseconds, and none for three thousand years is in seconds. */
const LEAST_MILLISECONDS = 1e11;
const EARLIEST_TIME = Date.UTC(2000, 0);

export interface Reading {
  readonly cell: string;
  /** From the time query. Without one, the latest time that Prometheus shows for the cell's load. */
  readonly at: number;
  readonly values: Partial<Record<Quantity, number>>;
}

export interface Answer {
  /** One for each cell that has a load. */
  readonly readings: Reading[];
  readonly problems: string[];
}

type Column = ReadonlyMap<string, Point>;

/** Asks every query about the same instant. If one fails they all do, since half a report could end a level. */
export async function readFeed(
  server: Server,
  settings: FeedSettings,
  time: { now: number; lookBackMs: number },
): Promise<Answer> {
  const reader = new Reader(server, settings, time);
  const quantities = QUANTITIES.filter((quantity) => settings.queries[quantity]);
  const times = await reader.times();
  const columns = new Map<Quantity, Column>();
  for (const quantity of quantities) columns.set(quantity, await reader.column(quantity));

  // A scrape may land between two queries. The cells that it touched wait for the next poll.
  const [lead = 'dlPct'] = quantities;
  const timesAgain = await reader.times();
  const leadAgain = !times && quantities.length > 1 ? await reader.column(lead) : columns.get(lead);
  const isSteady = (cell: string): boolean =>
    times?.(cell) === timesAgain?.(cell) && columns.get(lead)?.get(cell)?.value === leadAgain?.get(cell)?.value;

  const cells = [...new Set(LOADS.flatMap((load) => [...(columns.get(load)?.keys() ?? [])]))];
  const readings = cells.filter(isSteady).map((cell) => readingOf(cell, columns, settings, time.now));
  const timed = times ? withTimes(readings, times, time.now, reader.complaintsOf(TIME_SUBJECT)) : readings;
  const problems = [...reader.problems];
  if (timed.length === 0 && problems[0] !== undefined) throw new FeedError(problems[0]);
  return { readings: timed, problems };
}

class Reader {
  readonly problems = new Set<string>();

  constructor(
    private readonly server: Server,
    private readonly settings: FeedSettings,
    private readonly time: { now: number; lookBackMs: number },
  ) {}

  complaintsOf(subject: string): Complain {
    return (problem) => this.problems.add(`${subject}: ${problem}`);
  }

  async column(quantity: Quantity): Promise<Column> {
    const source: { query: string; unit?: Unit } | undefined = this.settings.queries[quantity];
    if (!source) return new Map();
    const subject = QUANTITY_NAMES[quantity];
    const complain = this.complaintsOf(subject);
    const points = await this.points(subject, source.query);
    return inOwnUnit(pointsByCell(points, this.settings.cellLabels, complain), source.unit, complain);
  }

  /** A single series that names no cell gives the time of them all. */
  async times(): Promise<((cell: string) => number | undefined) | undefined> {
    const { timeQuery, cellLabels } = this.settings;
    if (timeQuery === undefined) return undefined;
    const points = await this.points(TIME_SUBJECT, timeQuery);
    const [only, another] = points.some(({ ended }) => !ended) ? points.filter(({ ended }) => !ended) : points;
    if (only && !another && cellLabels.every((label) => !only.labels[label])) return () => only.value || undefined;
    const byCell = pointsByCell(points, cellLabels, this.complaintsOf(TIME_SUBJECT));
    return (cell) => byCell.get(cell)?.value;
  }

  private points(subject: string, query: string): Promise<Point[]> {
    const ask = async (text: string): Promise<Series[]> => {
      const { series, warnings } = await askPrometheus(this.server, { query: text, at: this.time.now, subject });
      for (const warning of warnings) this.problems.add(warning);
      return series;
    };
    return latestPoints(ask, query, this.time.lookBackMs);
  }
}

/** A series that ended a whole period before the cell's load was stored is a gap. */
function readingOf(cell: string, columns: ReadonlyMap<Quantity, Column>, settings: FeedSettings, now: number): Reading {
  const loads = LOADS.flatMap((load) => columns.get(load)?.get(cell) ?? []);
  const at = Math.max(...loads.map(({ storedAt = now }) => storedAt));
  const values: Reading['values'] = {};
  for (const [quantity, column] of columns) {
    const point = column.get(cell);
    const isLeftOver = point?.ended && at - (point.storedAt ?? now) >= settings.periodSeconds * SECOND_MS;
    if (point && !isLeftOver) values[quantity] = point.value;
  }
  return { cell, at, values };
}

function withTimes(
  readings: readonly Reading[],
  timeOf: (cell: string) => number | undefined,
  now: number,
  complain: Complain,
): Reading[] {
  const faults = new Map<string, string[]>();
  const timed = readings.flatMap((reading) => {
    const given = timeOf(reading.cell) ?? NaN;
    const at = Math.round(given < LEAST_MILLISECONDS ? given * SECOND_MS : given);
    if (at >= EARLIEST_TIME && at <= now + MINUTE_MS) return [{ ...reading, at }];
    const fault = Number.isNaN(at) ? 'is missing' : at > now ? 'is in the future' : 'is not a Unix time';
    if (!faults.get(fault)?.push(reading.cell)) faults.set(fault, [reading.cell]);
    return [];
  });
  for (const [fault, cells] of faults)
    complain(`it ${fault} for ${plural(cells.length, 'cell')}, such as ${cells[0] ?? ''}.`);
  return timed;
}
