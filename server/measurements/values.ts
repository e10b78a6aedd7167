import { InputError } from '@/lib/input-error';
import type { LoadColumn } from './columns';

const GAP = /^(|-+|–|nil|null|nan|none|n\/?a|#n\/a|#div\/0!)$/i;
const NUMBER = /^(?<digits>[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?)\s*(?<sign>%)?$/i;
/** Counters overshoot 100% a little. Far more than that is another unit. */
const HIGHEST_PCT = 150;

export interface Load {
  readonly pct: number;
  /** Whether the value or its column leaves no doubt about the unit. */
  readonly certain: boolean;
}

/** Undefined for a gap. No load reaches a thousand, so a comma can only be a decimal mark. */
export function parseLoad(text: string, { name, unit }: LoadColumn): Load | undefined {
  if (GAP.test(text)) return undefined;
  const { digits, sign } = NUMBER.exec(text)?.groups ?? {};
  if (digits === undefined) throw new InputError(`${name} is "${text}", which is not a number`);

  const isShare = unit === 'share' && !sign;
  const value = Number(digits.replace(',', '.'));
  const pct = isShare ? Number((100 * value).toPrecision(15)) : value;
  if (pct < 0 || pct > HIGHEST_PCT) {
    throw new InputError(`${name} is ${text}, which is not ${isShare ? 'a share from 0 to 1' : 'a load in %'}`);
  }
  return { pct, certain: unit !== 'likelyPercent' || sign !== undefined };
}

const YEAR_FIRST =
  /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:(?:T|\s+)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:Z|UTC|([+-])(\d\d):?([0-5]\d)?)?)?$/i;
/** From 2001 on: seconds have ten digits and milliseconds thirteen. */
const EPOCH = /^1\d{9}(\d{3}|\.\d+)?$/;

/** A time without an offset is UTC, so that a file reads the same on every machine. */
export function parseTime(text: string): number {
  if (EPOCH.test(text)) return /^\d{13}$/.test(text) ? Number(text) : Math.round(Number(text) * 1_000);

  const [, year = '', month = '', day = '', hour = '', minute = '', second = '', fraction = '', sign, ...offset] =
    YEAR_FIRST.exec(text) ?? [];
  const twoDigits = (part: string): string => part.padStart(2, '0');
  const date = [year, month, day].map(twoDigits).join('-');
  const time = [hour, minute, second].map(twoDigits).join(':');
  const at = Date.parse(`${date}T${time}.${fraction.padEnd(3, '0').slice(0, 3)}Z`);
  // Date.parse rolls 30 February over into March.
  if (Number.isNaN(at) || (hour !== '24' && new Date(at).getUTCDate() !== Number(day))) {
    const problem = /^\d\d?[-/.]\d\d?[-/.]\d/.test(text) ? 'does not start with its year' : 'cannot be read';
    throw new InputError(`the time "${text}" ${problem}: write it like 2026-01-31 08:00`);
  }
  const [offsetHours = '0', offsetMinutes = '0'] = offset;
  return at - (sign === '-' ? -1 : 1) * (60 * Number(offsetHours) + Number(offsetMinutes)) * 60_000;
}
