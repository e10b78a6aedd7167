import { InputError, plainMessages } from '@/lib/input-error';
import { formatCount } from '@/lib/units';
import { nameSchema } from '@/server/engine';
import { detached } from '@/server/files/bytes';
import { LIMITS } from '@/server/files/limits';
import { fold, tidy } from '@/server/files/rows';
import { METRIC_KEYS, type Mapping, type MetricKey, type SkipReason } from '@/server/services/schemas/mapping';
import type { Grid, Row } from '../formats/grid';
import { knownCounters, type Side } from '../names/counters';
import { Clock, type TimeEvidence } from '../values/clock';
import { isGap, NumberReader } from '../values/numbers';
import { Gauge, type Spread } from './gauge';
import { Skips } from './skips';

/** The places in a reading. Its metrics follow; what was not measured is NaN. */
export const [AT, CELL, ROW, DL, UL, METRICS] = [0, 1, 2, 3, 4, 5] as const;

const SUMMARY =
  /^(grand |sub)?(totals?|sum|summe|gesamt|average|avg|mean|max|min|all|summary|合计|总计|平均|итого)(:|\s|$)/i;
const SUMMARY_NAME = /^((grand |sub)?totals?|sum|summe|gesamt|average|all( cells)?|合计|总计|итого):?$/i;
const RAISED = /^(true|1|y|yes|suspect)$/i;
const [NO_CELL, SUMMARY_CELL] = [-1, -2];

export interface Evidence {
  readonly numbers: Pick<NumberReader, 'marks' | 'doubtful'>;
  readonly times: TimeEvidence;
  /** Rows that were kept for one direction, though the other's load was faulty. */
  readonly halfRead: { count: number; firstRow: number };
  readonly spreads: Partial<Record<Side | MetricKey, Spread>>;
}

export function soleCellName(fileName: string): string {
  const stem = fileName
    .replace(/^.*[\\/]|\p{C}/gu, '')
    .replace(/(\.[a-z]{3,4})?(\.gz)?$/i, '')
    .slice(0, 128)
    .trim();
  return nameSchema.safeParse(stem).success ? stem : 'Cell';
}

/** Turns rows into readings under one mapping, and gathers the evidence by which that mapping is judged. */
export class RowReader {
  readonly cells: string[] = [];
  readonly skips = new Skips();
  readonly metricKeys: readonly MetricKey[];
  readonly evidence: Evidence;
  /** The last row that was read. It is written over by the next. */
  readonly reading: Float64Array;
  private readonly names: readonly string[];
  private readonly clock: Clock;
  private readonly loads: readonly (readonly Gauge[])[];
  private readonly metrics: readonly Gauge[];
  private readonly at: { time: number; date: number; suspect: number; cell: readonly number[] };
  private readonly cellsByText = new Map<string, number>();
  private readonly cellsByName = new Map<string, number>();
  private readonly soleCell: string;

  constructor({ headings, format }: Pick<Grid, 'headings' | 'format'>, mapping: Mapping, fileName: string) {
    const names = (this.names = headings.map(({ name }) => name));
    const numbers = new NumberReader(mapping.decimal);
    this.clock = new Clock(mapping);
    this.soleCell = mapping.cellName ?? soleCellName(fileName);
    this.loads = (['dl', 'ul'] as const).map((side) => {
      const chosen = mapping[side];
      if (!chosen?.columns?.length) return [];
      // A node with both LTE and NR cells counts each kind its own way.
      const known =
        format === 'pm-xml' ? knownCounters(side, names).filter(({ unit, total }) => unit !== 'count' || total) : [];
      const others = known.filter(({ columns }) => columns[0] !== chosen.columns?.[0]);
      return [chosen, ...(others.length < known.length ? others : [])].map((each) => new Gauge(each, names, numbers));
    });
    this.metricKeys = METRIC_KEYS.filter((key) => mapping.metrics?.[key]?.columns?.length);
    this.metrics = this.metricKeys.map(
      (key) => new Gauge(mapping.metrics?.[key] ?? {}, names, numbers, key.endsWith('Pct')),
    );
    this.reading = new Float64Array(METRICS + this.metrics.length);
    this.at = {
      time: names.indexOf(mapping.time ?? ''),
      date: names.indexOf(mapping.date ?? ''),
      suspect: names.findIndex((name) => /^(is)?suspect(ed)?(flag)?$/.test(fold(name))),
      cell: (mapping.cell ?? []).map((name) => names.indexOf(name)),
    };
    const spreads = Object.fromEntries(this.metricKeys.map((key, index) => [key, this.metrics[index]?.spread]));
    const [dl, ul] = this.loads.map((gauges) => gauges[0]?.spread);
    this.evidence = {
      numbers,
      halfRead: { count: 0, firstRow: 0 },
      times: this.clock.evidence,
      spreads: { ...spreads, dl, ul },
    };
  }

  /** The columns that are read as numbers, and those among them that are loads. */
  columns(): { wanted: number[]; loads: number[] } {
    const of = (gauges: readonly Gauge[]): number[] =>
      gauges.flatMap((each) => [...each.columns, each.totalColumn ?? []].flat());
    const loads = of(this.loads.flat());
    return { wanted: [...loads, ...of(this.metrics)], loads };
  }

  /** Whether the row gave a reading. */
  read(row: Row): boolean {
    const fault = this.fill(row);
    if (fault === undefined) return true;
    const cells = row.cells.filter((cell) => cell?.trim());
    if (cells.length > 0)
      this.skips.add(this.isRemark(row, fault) ? 'summary' : fault, row.number, () => cells.join(', '));
    return false;
  }

  private fill(row: Row): SkipReason | undefined {
    const { cells } = row;
    const { at, reading } = this;
    // A stray delimiter shifts every later value into the wrong column.
    if (cells.length > this.names.length && cells.slice(this.names.length).some((cell) => cell?.trim()))
      return 'ragged';
    const [time, date] = [cells[at.time] ?? '', at.date < 0 ? undefined : (cells[at.date] ?? '')];
    if (!this.clock.isTime(time, date)) return 'badTime';
    const cell = this.cellOf(row);
    if (cell < 0) return cell === NO_CELL ? 'noCell' : 'summary';
    const instant = this.clock.read(time, date, cell);
    if (instant === undefined) return 'badTime';
    if (at.suspect >= 0 && RAISED.test(cells[at.suspect]?.trim() ?? '')) return 'suspect';

    const dl = readLoad(this.loads[0], row);
    const ul = readLoad(this.loads[1], row);
    if (typeof dl === 'string' && typeof ul === 'string') return dl === 'gap' ? ul : dl;
    if (isFault(dl) || isFault(ul)) {
      this.evidence.halfRead.count += 1;
      this.evidence.halfRead.firstRow ||= row.number;
    }
    reading[AT] = instant;
    reading[CELL] = cell;
    reading[ROW] = row.number;
    reading[DL] = orNaN(dl);
    reading[UL] = orNaN(ul);
    this.metrics.forEach((gauge, index) => (reading[METRICS + index] = orNaN(gauge.read(row))));
    return undefined;
  }

  private isRemark({ cells }: Row, fault: SkipReason): boolean {
    if (fault !== 'badTime' && fault !== 'ragged') return false;
    const filled = cells.map((cell) => tidy(cell ?? '')).filter(Boolean);
    const isHeader = fold(cells[this.at.time] ?? '') === fold(this.names[this.at.time] ?? '');
    return (
      isHeader ||
      filled.length === 1 ||
      filled[0]?.startsWith('#') === true ||
      filled.some((cell) => SUMMARY.test(cell))
    );
  }

  private cellOf({ cells, number }: Row): number {
    const columns = this.at.cell;
    const text =
      columns.length === 1 ? (cells[columns[0] ?? 0] ?? '') : columns.map((column) => cells[column]).join('\0');
    const known = this.cellsByText.get(text);
    if (known !== undefined) return known;

    const key = detached(text);
    const parts = key.split('\0').map((part) => tidy(part).normalize().replace(/\s+/g, ' '));
    const name = columns.length > 0 ? parts.filter(Boolean).join('/') : this.soleCell;
    let cell = columns.length > 0 && parts.every(isMissing) ? NO_CELL : undefined;
    if (parts.some((part) => SUMMARY_NAME.test(part))) cell = SUMMARY_CELL;
    cell ??= this.cellsByName.get(name) ?? this.addCell(name, number);
    if (this.cellsByText.size < 2 * LIMITS.cells) this.cellsByText.set(key, cell);
    return cell;
  }

  private addCell(name: string, row: number): number {
    const fault = /[ÂÃ][\u0080-\u00bf]|\ufffd/.test(name)
      ? 'looks garbled: export the file again, as UTF-8'
      : nameSchema.safeParse(name, { error: plainMessages }).error?.issues[0]?.message;
    if (fault) throw new InputError(`row ${row}: the cell name ${JSON.stringify(name.slice(0, 140))} ${fault}`);
    if (this.cells.length >= LIMITS.cells) {
      throw new InputError(`the file names more than the limit of ${formatCount(LIMITS.cells)} cells`);
    }
    this.cellsByName.set(name, this.cells.length);
    return this.cells.push(name) - 1;
  }
}

function isMissing(part: string): boolean {
  return isGap(part) && !/^(#\d|na$)/i.test(part);
}

function readLoad(gauges: readonly Gauge[] | undefined, row: Row): number | SkipReason {
  return gauges?.find((gauge) => gauge.isCarriedBy(row))?.read(row) ?? 'gap';
}

function isFault(value: number | SkipReason): boolean {
  return value === 'badNumber' || value === 'outOfRange';
}

function orNaN(value: number | SkipReason): number {
  return typeof value === 'number' ? value : NaN;
}
