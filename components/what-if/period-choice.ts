import { TZDate } from '@date-fns/tz';
import { DAY_MS, HOUR_MS } from '@/lib/time';
import type { Period } from '@/server/services/schemas/what-if';
import { onClocksOf } from './words';

export const RECENT = [
  { key: 'hour', label: 'The last hour', ms: HOUR_MS },
  { key: 'day', label: 'The last 24 hours', ms: DAY_MS },
  { key: 'week', label: 'The last 7 days', ms: 7 * DAY_MS },
  { key: 'month', label: 'The last 30 days', ms: 30 * DAY_MS },
] as const;

export const CUSTOM = 'custom';

/** A period as the form holds it. `key` is an import's id, a key of RECENT, or CUSTOM, which alone reads the times. */
export interface PeriodChoice {
  readonly key: string;
  readonly from: string;
  readonly to: string;
}

/** As a datetime-local input holds it. */
function toInput(at: number, timeZone: string): string {
  return onClocksOf(timeZone, at).toISOString().slice(0, 'yyyy-mm-ddThh:mm:ss'.length);
}

function fromInput(text: string, timeZone: string): number {
  if (text === '') return NaN;
  const [year = NaN, month = NaN, day = NaN, hour = 0, minute = 0, second = 0] = text.split(/\D/).map(Number);
  return new TZDate(year, month - 1, day, hour, minute, second, timeZone).getTime();
}

export function choiceOf(key: string, { from, to }: { from: number; to: number }, timeZone: string): PeriodChoice {
  return { key, from: toInput(from, timeZone), to: toInput(to, timeZone) };
}

export function periodOf({ key, from, to }: PeriodChoice, timeZone: string, now: number): Period {
  if (key === CUSTOM) return { kind: 'stretch', from: fromInput(from, timeZone), to: fromInput(to, timeZone) };
  const recent = RECENT.find((each) => each.key === key);
  return recent ? { kind: 'stretch', from: now - recent.ms, to: now } : { kind: 'import', importId: Number(key) };
}
