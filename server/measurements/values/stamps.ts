import { tidy } from '@/server/files/rows';
import { serialToTime } from '@/server/files/xlsx/number-formats';
import type { DateOrder } from '@/server/services/schemas/mapping';

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

/** A date's three numbers as they are written. `order` is set where the writing shows it. */
export interface WrittenDate {
  readonly text: string;
  readonly parts: readonly [number, number, number];
  readonly order?: DateOrder;
}

/** What one field says of a time. */
export interface Stamp {
  readonly date?: WrittenDate | undefined;
  /** Since midnight. */
  readonly clockMs?: number | undefined;
  readonly offsetMs?: number | undefined;
}

const MONTHS =
  'jan|ene feb|fév mar|mär apr|abr|avr may|mai jun|juin jul|juil aug|ago|aoû sep oct|okt nov dec|dez|dic|déc'
    .split(' ')
    .map((names) => new RegExp(`^(${names})`, 'i'));
/** Only abbreviations that mean one thing the world over. */
const ZONE_HOURS: Partial<Record<string, number>> = {
  ...{ Z: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, MSK: 3, JST: 9, KST: 9 },
  ...{ EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 },
};
const CLOCK =
  /(?:^|T|,?\s+|_)(\d\d?)(?:[:h](\d\d)(?::(\d\d)(?:[.,](\d+))?)?|\.(\d\d)(?:\.(\d\d))?(?![.\d])(?<=\s.*)|(?=\s*[ap]\.?m))\s*(?:([ap])\.?\s?m\.?)?(?:\s*[-–~]\s*\d\d?:\d\d$(?<=\s\d\d?:\d\d|^\d\d?:\d\d.\d\d?:\d\d))?\s*([a-z]{1,4})?\s*(?:([+-])(\d\d?):?([0-5]\d)?)?(?:\s*DST|\[.*\])?$/i;
const NUMERIC_DATE = /^(\d{1,4})[-/. 年] ?(\d\d?)[-/. 月] ?(\d{1,4})[.日]?$/;
const COMPACT = /^(20\d\d)(\d\d)(\d\d)(?:[T._ ]?(\d\d)(\d\d)?(\d\d)?(Z|[+-]\d{4})?)?$/;

/** Midnight of that day, as if it were UTC; undefined if there is no such day. */
export function dayOf({ parts: [a, b, c], order: own }: WrittenDate, order: DateOrder): number | undefined {
  const [written, month, day] = { dmy: [c, b, a] as const, mdy: [c, a, b] as const, ymd: [a, b, c] as const }[
    own ?? order
  ];
  const year = written < 100 ? 2_000 + written : written;
  const at = Date.UTC(year, month - 1, day);
  const exists = month >= 1 && month <= 12 && day >= 1 && at < Date.UTC(year, month, 1);
  return exists && year >= 1_970 && year < 2_200 ? at : undefined;
}

function parseDate(text: string): WrittenDate | undefined {
  const [, a = '', b, c] = NUMERIC_DATE.exec(text) ?? [];
  if (a) return { text, parts: [Number(a), Number(b), Number(c)], ...(a.length === 4 && { order: 'ymd' }) };
  const month = (text.match(/\p{L}{3,}/gu) ?? [])
    .map((word) => MONTHS.findIndex((name) => name.test(word)) + 1)
    .findLast(Boolean);
  const [first, second, third] = text.match(/\d+/g) ?? [];
  if (!month || !first || !second || third) return undefined;
  return { text, parts: [Number(first), month, Number(second)], order: first.length === 4 ? 'ymd' : 'dmy' };
}

function stampAt(at: number, offsetMs?: number): Stamp {
  const date = new Date(at);
  const parts = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()] as const;
  return { date: { text: '', parts, order: 'ymd' }, clockMs: at % DAY_MS, offsetMs };
}

/** Unix time in seconds down to nanoseconds, a spreadsheet's day number, or its fraction of a day. */
function parseNumber(value: number): Stamp | undefined {
  const ms = [1e3, 1, 1e-3, 1e-6].map((scale) => value * scale).find((each) => each >= 9e11 && each < 4e12);
  if (ms !== undefined) return stampAt(Math.round(ms), 0);
  if (value >= 30_000 && value < 70_000) return stampAt(serialToTime(value));
  return value > 0 && value < 1 ? { clockMs: Math.round((value * DAY_MS) / 1_000) * 1_000 } : undefined;
}

function parseWritten(text: string): Stamp | undefined {
  const clock = CLOCK.exec(text);
  const dateText = text.slice(0, clock?.index);
  // A spreadsheet's time of day comes with the day that its count starts on.
  const isBare = clock && /^(|1899-12-3[01]|1900-01-0[01])$/.test(dateText);
  const date = isBare ? undefined : parseDate(dateText);
  if (!clock || (!date && !isBare)) return date && { date };

  const [, h, m, s, fraction = '0', dottedM, dottedS, half, zone, sign, offsetH, offsetM = '0'] = clock;
  const hour = half ? (Number(h) % 12) + (/p/i.test(half) ? 12 : 0) : Number(h);
  const [minute, second] = [Number(m ?? dottedM ?? 0), Number(s ?? dottedS ?? 0)];
  const clockMs = ((hour * 60 + minute) * 60 + second) * 1_000 + Number(fraction.padEnd(3, '0').slice(0, 3));
  if (clockMs > DAY_MS || minute > 59 || second > 60 || (half && Number(h) > 12)) return undefined;
  if (sign) return { date, clockMs, offsetMs: Number(`${sign}1`) * (Number(offsetH) + Number(offsetM) / 60) * HOUR_MS };
  if (!zone || /^DST$/i.test(zone)) return { date, clockMs };
  const hours = ZONE_HOURS[zone.toUpperCase()];
  return hours === undefined ? undefined : { date, clockMs, offsetMs: hours * HOUR_MS };
}

export function parseStamp(cell: string): Stamp | undefined {
  if (cell.length > 64) return undefined;
  const text = tidy(cell).replace(/^'/, '').replace(/\s+/g, ' ');
  const [, year, month = '', day = '', hour, minute = '00', second = '00', zone = ''] = COMPACT.exec(text) ?? [];
  if (year && Number(month) <= 12 && Number(day) <= 31) {
    return parseWritten(`${year}-${month}-${day}${hour ? ` ${hour}:${minute}:${second}${zone}` : ''}`);
  }
  // A number that a spreadsheet has shortened to 1.77E+09 has lost its minutes.
  return /^\d+([.,]\d+)?$/.test(text) ? parseNumber(Number(text.replace(',', '.'))) : parseWritten(text);
}
