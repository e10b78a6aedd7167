import { tzOffset } from '@date-fns/tz';
import { HOUR_MS, MINUTE_MS } from '@/lib/time';
import type { Standing } from './timeline';

const HOURS = 24;
/** Clocks only ever change on a quarter hour. */
const SLOT_MS = 15 * MINUTE_MS;
/** An hour that has less of the best-covered hour's data than this cannot be the busy one. */
const LEAST_COVER = 0.5;

export type LocalTime = (at: number) => number;

/** Looking a zone up is slow, and every cell asks about the same times. */
export function localTimeIn(timeZone: string): LocalTime {
  const offsets = new Map<number, number>();
  return (at) => {
    const slot = Math.floor(at / SLOT_MS);
    let offset = offsets.get(slot);
    if (offset === undefined) offsets.set(slot, (offset = Math.round(tzOffset(timeZone, new Date(at)) * MINUTE_MS)));
    return at + offset;
  };
}

/** Mean load by hour of the day, over all days, with each sample weighted by the time that it stood. */
export class DayProfile {
  private readonly hours = Array.from({ length: HOURS }, () => ({ ms: 0, pctMs: 0 }));

  constructor(private readonly localTime: LocalTime) {}

  get meanPcts(): (number | null)[] {
    return this.hours.map(({ ms, pctMs }) => (ms > 0 ? Number((pctMs / ms).toPrecision(12)) : null));
  }

  /** The earliest of the hours with the highest mean. */
  get busyHour(): number | null {
    const enoughMs = LEAST_COVER * Math.max(...this.hours.map(({ ms }) => ms));
    const means = this.meanPcts.map((pct, hour) => (pct !== null && this.hourAt(hour).ms >= enoughMs ? pct : -1));
    const highest = Math.max(...means);
    return highest < 0 ? null : means.indexOf(highest);
  }

  add(timeline: readonly Standing[]): this {
    for (const { at, until, stepMs, loadPct } of timeline) {
      // A daily figure says nothing about any one hour.
      if (stepMs > HOUR_MS) continue;
      for (let now = at; now < until;) {
        const local = this.localTime(now);
        const index = Math.floor(local / HOUR_MS);
        const ms = Math.min(until - now, (index + 1) * HOUR_MS - local);
        const hour = this.hourAt(index);
        hour.ms += ms;
        hour.pctMs += ms * loadPct;
        now += ms;
      }
    }
    return this;
  }

  private hourAt(index: number): { ms: number; pctMs: number } {
    const hour = this.hours.at(index % HOURS);
    if (!hour) throw new Error('A day has no such hour');
    return hour;
  }
}
