export type NumberKind = 'plain' | 'percent' | 'date' | 'time';

const DAY_MS = 86_400_000;
/** Day 0 of the 1900 system, given that it counts a 29 February 1900. */
const EPOCH_1900 = Date.UTC(1899, 11, 30);
const DAYS_TO_1904 = 1_462;
const LAST_SERIAL = 2_958_465;

/** ECMA-376 part 1, 18.8.30. Those from 27 on differ by language, but not in kind. */
function builtInKind(id: number): NumberKind {
  const within = (from: number, to: number): boolean => id >= from && id <= to;
  if (within(9, 10)) return 'percent';
  if (within(18, 21) || within(32, 35) || within(45, 47)) return 'time';
  return within(14, 22) || within(27, 36) || within(50, 58) ? 'date' : 'plain';
}

export function kindOfFormat(id: number, code: string | undefined): NumberKind {
  if (code === undefined) return builtInKind(id);
  // A quoted or escaped % is only shown: it does not multiply by 100.
  const symbols = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '');
  if (symbols.includes('%')) return 'percent';
  if (/[dy]/i.test(symbols)) return 'date';
  return /[hs]/i.test(symbols) ? 'time' : 'plain';
}

/** To the second, since a spreadsheet's fractions of a day are inexact. */
export function serialToTime(serial: number): number {
  return EPOCH_1900 + Math.round((serial * DAY_MS) / 1_000) * 1_000;
}

/** A number as text that says what its format means: `85%`, `2026-03-10 08:00:00`, `08:00:00`. */
export function numberToText(stored: string, kind: NumberKind, from1904: boolean): string {
  const value = Number(stored);
  if (stored === '' || !Number.isFinite(value)) return stored;
  if (kind === 'percent') return `${unmistakable(100 * value)}%`;
  if (kind === 'plain' || value < 0 || value > LAST_SERIAL) return unmistakable(value);
  if (value === 1) return '24:00:00';
  const text = new Date(serialToTime(value + (from1904 ? DAYS_TO_1904 : 0))).toISOString();
  return value < 1 ? text.slice(11, 19) : `${text.slice(0, 10)} ${text.slice(11, 19)}`;
}

/** With a fourth decimal, 1.234 cannot be taken for a thousand and more. */
function unmistakable(value: number): string {
  const text = String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
  return text.at(-4) === '.' ? `${text}0` : text;
}
