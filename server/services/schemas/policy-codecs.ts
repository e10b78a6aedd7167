import { parseRate, spellRate } from '@/lib/parse-rate';
import { listInWords } from '@/lib/units';

export type Reading = { value: unknown; error?: undefined } | { value?: undefined; error: string };

/** How one field is written in a cell, and read back. Its limits are left to the policy's schema. */
export interface Codec {
  spell(value: unknown): string;
  read(text: string): Reading;
}

const GROUPED_BY_THOUSANDS = /^[1-9]\d{0,2}([, '’\u00a0\u202f]\d{3})+$/;
const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
/** What people write in a cell to say that it is empty. */
export const NOTHING = /^(|[-–—]|n\/?a|none|null|any)$/i;

/** Takes a decimal comma, and the column's own unit. A blank is never 0. */
export function numberCodec({ unit = '', optional = false } = {}): Codec {
  return {
    spell: (value) => (typeof value === 'number' ? String(value) : ''),
    read: (text) => {
      const typed = text.trim();
      if (optional && NOTHING.test(typed)) return { value: undefined };
      if (typed === '') return { error: 'is required' };
      const digits = unit && typed.endsWith(unit) ? typed.slice(0, -unit.length).trim() : typed;
      if (GROUPED_BY_THOUSANDS.test(digits)) return { value: Number(digits.replace(/\D/g, '')) };
      return DECIMAL.test(digits) ? { value: Number(digits.replace(',', '.')) } : { error: 'must be a number' };
    },
  };
}

/** Written as the standards do: 1e-6. */
export const errorRateCodec: Codec = {
  ...numberCodec({ optional: true }),
  spell: (value) => (typeof value === 'number' ? value.toExponential().replace('e+0', '') : ''),
};

/** No rate means that the level drops. */
export const throttleCodec: Codec = {
  spell: (value) => (typeof value === 'number' ? spellRate(value) : ''),
  read: (text) => {
    if (NOTHING.test(text.trim()) || /^\s*(no|drop|no, drop)\s*$/i.test(text)) return { value: undefined };
    const { kbps, error } = parseRate(text.replace(/^\s*throttle( to)?/i, ''));
    return error === undefined ? { value: kbps } : { error };
  },
};

/** A spreadsheet's cell may be wrapped by hand. */
export const textCodec: Codec = {
  spell: String,
  read: (text) => ({ value: text.trim().replace(/ *[\t\n]+ */g, ' ') }),
};

/** One of a few words, whatever its case, spaces and punctuation. */
function wordCodec(meanings: Readonly<Record<string, unknown>>, expected: readonly string[]): Codec {
  const known = new Map(Object.entries(meanings));
  return {
    spell: String,
    read: (text) => {
      const value = known.get(text.toLowerCase().replace(/[^\p{L}\d]/gu, ''));
      return value === undefined ? { error: `must be ${listInWords(expected, 'or')}` } : { value };
    },
  };
}

function meaning(value: unknown, words: string): Record<string, unknown> {
  return Object.fromEntries(words.split(' ').map((word) => [word, value]));
}

/** Spreadsheets write TRUE and FALSE in their user's language. */
export const flagCodec = wordCodec(
  {
    ...meaning(true, 'true yes y on 1 wahr vrai verdadero vero waar verdadeiro'),
    ...meaning(false, 'false no n off 0 falsch faux falso onwaar'),
  },
  ['yes', 'no'],
);

export const rlcModeCodec = wordCodec({ am: 'AM', um: 'UM' }, ['AM', 'UM']);

export const resourceTypeCodec = wordCodec(
  {
    ...meaning('GBR', 'gbr noncriticalgbr'),
    ...meaning('NON_GBR', 'nongbr ngbr'),
    ...meaning('DELAY_CRITICAL_GBR', 'delaycriticalgbr criticalgbr dcgbr'),
  },
  ['GBR', 'Non-GBR', 'Delay-critical GBR'],
);

export const BOTH_TYPES = 'GBR+NON_GBR';

export const resourceTypesCodec: Codec = {
  ...wordCodec(
    {
      ...meaning(['GBR'], 'gbr'),
      ...meaning(['NON_GBR'], 'nongbr ngbr'),
      ...meaning(['GBR', 'NON_GBR'], 'both all any gbrnongbr nongbrgbr gbrandnongbr nongbrandgbr'),
    },
    ['GBR', 'Non-GBR', 'Both'],
  ),
  spell: (value) => [...new Set(value as string[])].sort().join('+'),
};

/** A name may hold any punctuation, so a separator within one follows a backslash. */
function joinNames(names: readonly string[], separator: string, special: RegExp): string {
  return names.map((name) => name.replace(special, '\\$&')).join(separator);
}

function splitNames(text: string, name: RegExp): string[] {
  const names = (text.match(name) ?? []).map((each) => each.replace(/\\(.)/g, '$1').trim());
  return [...new Set(names)].filter(Boolean);
}

/** No list at all means any service, and an empty one none. A service that is itself called so is escaped. */
export const servicesCodec = {
  spell: (value: unknown): string => {
    if (!Array.isArray(value)) return '';
    const names = [...new Set(value as string[])].sort();
    const text = joinNames(names, ' | ', /[\\|;]/g);
    return names.length === 0 ? 'None' : NOTHING.test(text) ? `\\${text}` : text;
  },
  read: (text: string): { value: string[] | undefined } => {
    if (NOTHING.test(text.trim())) return { value: /none/i.test(text) ? [] : undefined };
    return { value: splitNames(text, /(\\.|[^|;\n])+/g) };
  },
} satisfies Codec;

export const apnsCodec: Codec = {
  spell: (value) => (Array.isArray(value) ? joinNames(value as string[], ', ', /[\\,; ]/g) : ''),
  read: (text) => ({ value: splitNames(text, /(\\.|[^,;\s])+/g) }),
};
