import { tzOffset } from '@date-fns/tz';
import { detached } from '@/server/files/bytes';
import type { Mapping } from '@/server/services/schemas/mapping';
import { DAY_MS, dayOf, HOUR_MS, parseStamp, type Stamp, type WrittenDate } from './stamps';

const REMEMBERED = 20_000;

/** What the times of a file have shown so far. */
export interface TimeEvidence {
  /** Those that do not show their order, by their text. */
  readonly dates: Map<string, WrittenDate>;
  hasClock: boolean;
  zoneless: boolean;
  /** A time with no date. */
  bare: string | undefined;
  /** How often a cell's bare times passed midnight, and how often they went back otherwise. */
  midnights: number;
  setbacks: number;
}

interface Moment {
  /** The clock's reading, as if it were UTC. */
  readonly wall: number;
  readonly isBare: boolean;
  /** None in the hour that summer time skips; two in the one that it repeats. */
  readonly instants: readonly number[];
  readonly offsetMs: number | undefined;
}

/** Turns a file's times into instants. */
export class Clock {
  readonly evidence: TimeEvidence = {
    dates: new Map(),
    hasClock: false,
    zoneless: false,
    bare: undefined,
    midnights: 0,
    setbacks: 0,
  };
  private readonly moments = new Map<string, Moment | null>();
  private readonly offsets = new Map<number, number>();
  private readonly lastWalls: number[] = [];
  private readonly daysPassed: number[] = [];
  private readonly repeatedHour = new Set<string>();

  constructor(private readonly mapping: Mapping) {}

  /** Undefined if there is no such time. It must see each cell's rows in the file's order. */
  read(time: string, date: string | undefined, cell: number): number | undefined {
    const moment = this.momentOf(time, date);
    if (!moment) return undefined;
    const last = this.lastWalls[cell] ?? moment.wall;
    const instants = moment.isBare ? this.passMidnight(moment, last, cell) : moment.instants;
    if (instants.length < 2) {
      this.lastWalls[cell] = moment.wall;
      return instants[0];
    }
    // The first of two equal readings is summer time, unless the file runs backwards.
    const key = `${cell} ${instants.join()}`;
    const isSecond = this.repeatedHour.has(key);
    this.repeatedHour.add(key);
    return instants[Number(isSecond !== last > moment.wall)];
  }

  isTime(time: string, date: string | undefined): boolean {
    return this.momentOf(time, date) !== null;
  }

  private passMidnight({ wall, offsetMs }: Moment, last: number, cell: number): readonly number[] {
    const isMidnight = last - wall > DAY_MS / 2;
    if (isMidnight) this.evidence.midnights += 1;
    else if (wall < last) this.evidence.setbacks += 1;
    const days = (this.daysPassed[cell] ?? 0) + Number(isMidnight && this.mapping.overnight === true);
    this.daysPassed[cell] = days;
    return this.instantsOf(wall + days * DAY_MS, offsetMs);
  }

  private momentOf(time: string, date: string | undefined): Moment | null {
    const key = date === undefined ? time : `${date}\n${time}`;
    let moment = this.moments.get(key);
    if (moment === undefined) {
      if (this.moments.size >= REMEMBERED) this.moments.clear();
      moment = this.place(date === undefined ? this.parseTime(time) : this.join(date, time), time);
      this.moments.set(detached(key), moment);
    }
    return moment;
  }

  private parseTime(time: string): Stamp | undefined {
    const { date, time: column = '' } = this.mapping;
    const isTimeOfDay = date !== undefined || /hour/i.test(column);
    const [, hour, minute = '00', second = '00'] =
      (isTimeOfDay && /^\s*(\d\d|\d(?=\s*$))(\d\d)?(\d\d)?\s*$/.exec(time)) || [];
    return parseStamp(hour ? `${hour}:${minute}:${second}` : time);
  }

  private join(date: string, time: string): Stamp | undefined {
    const [day, clock] = [parseStamp(date), this.parseTime(time)];
    return day?.date && clock && { ...clock, date: day.date };
  }

  private place(stamp: Stamp | undefined, text: string): Moment | null {
    if (!stamp) return null;
    const { date, clockMs = 0, offsetMs } = stamp;
    const { evidence, mapping } = this;
    if (!date) evidence.bare ??= text.trim();
    else if (!date.order && !evidence.dates.has(date.text) && evidence.dates.size < REMEMBERED) {
      const written = detached(date.text);
      evidence.dates.set(written, { ...date, text: written });
    }
    evidence.hasClock ||= clockMs > 0;
    evidence.zoneless ||= offsetMs === undefined;
    const day = date ? dayOf(date, mapping.dateOrder ?? 'dmy') : Date.parse(mapping.day ?? '2000-01-01');
    if (day === undefined) return null;
    return { wall: day + clockMs, isBare: !date, offsetMs, instants: this.instantsOf(day + clockMs, offsetMs) };
  }

  private instantsOf(wall: number, stated: number | undefined): number[] {
    const { timeZone = 'UTC' } = this.mapping;
    if (stated !== undefined || timeZone === 'UTC') return [wall - (stated ?? 0)];
    const day = Math.floor(wall / DAY_MS);
    const [before, after] = [this.offsetOn(day - 1, timeZone), this.offsetOn(day + 2, timeZone)];
    if (before === after) return [wall - before];
    return [before, after].flatMap((offset) => (offsetAt(wall - offset, timeZone) === offset ? [wall - offset] : []));
  }

  private offsetOn(day: number, timeZone: string): number {
    const offset = this.offsets.get(day) ?? offsetAt(day * DAY_MS, timeZone);
    this.offsets.set(day, offset);
    return offset;
  }
}

function offsetAt(at: number, timeZone: string): number {
  const [, sign, hours, minutes] = /^([+-])(\d\d):(\d\d)$/.exec(timeZone) ?? [];
  if (sign) return Number(`${sign}1`) * (Number(hours) * HOUR_MS + Number(minutes) * 60_000);
  return tzOffset(timeZone, new Date(at)) * 60_000;
}
