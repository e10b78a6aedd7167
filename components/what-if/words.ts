import { tzOffset } from '@date-fns/tz';
import { formatDuration, HOUR_MS, MINUTE_MS } from '@/lib/time';
import { formatPct } from '@/lib/units';

const hours = new Intl.NumberFormat('en-US', { maximumFractionDigits: 2 });
const manyHours = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const twoDecimals = new Intl.NumberFormat('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const dayAndTime = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short', timeZone: 'UTC' });

/** "2.25 h" or "1,204 h"; under an hour, "12 min". */
export function formatHours(ms: number): string {
  if (ms === 0) return '0 h';
  if (ms < HOUR_MS) return formatDuration(ms);
  return `${(ms < 100 * HOUR_MS ? hours : manyHours).format(ms / HOUR_MS)} h`;
}

/** For a column, whose figures should line up: hours, or minutes where the whole period is short. */
export function timeUnitFor({ from, to }: { from: number; to: number }): {
  name: string;
  format: (ms: number) => string;
} {
  const [name, unitMs] = to - from > 3 * HOUR_MS ? ['hours', HOUR_MS] : ['minutes', MINUTE_MS];
  return { name, format: (ms) => twoDecimals.format(Math.max(0.01, ms / unitMs)) };
}

export function formatGrowth(growth: number | null): string {
  return growth === null ? '–' : `×${twoDecimals.format(growth)}`;
}

/** Never 0% for a part that is there. */
export function formatShare(part: number, whole: number): string {
  const pct = (100 * part) / whole;
  return pct > 0 && pct < 0.1 ? '<0.1%' : formatPct(pct);
}

export function formatClockHour(hour: number): string {
  return `${String(hour).padStart(2, '0')}:00`;
}

export function formatHourOfDay(hour: number | null): string {
  return hour === null ? '–' : `${formatClockHour(hour)}–${formatClockHour(hour + 1)}`;
}

/** The time whose UTC reading is what the zone's clocks showed. Not every browser takes an offset for a zone. */
export function onClocksOf(timeZone: string, at: number): Date {
  return new Date(at + tzOffset(timeZone, new Date(at)) * MINUTE_MS);
}

export function formatMoment(at: number, timeZone: string): string {
  return dayAndTime.format(onClocksOf(timeZone, at));
}

export function formatSpan({ from, to }: { from: number; to: number }, timeZone: string): string {
  return dayAndTime.formatRange(onClocksOf(timeZone, from), onClocksOf(timeZone, to));
}
