export type Reading = { value: unknown; error?: undefined } | { value?: undefined; error: string };

/** How one field is written in a cell, and read back. Its limits are left to the policy's schema. */
export interface Codec {
  spell(value: unknown): string;
  read(text: string): Reading;
}

const GROUPED_BY_THOUSANDS = /^[1-9]\d{0,2}(,\d{3})+$/;
const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;

/** Takes a decimal comma, and the column's own unit. A blank is never 0. */
export function numberCodec({ unit = '', optional = false } = {}): Codec {
  return {
    spell: (value) => (typeof value === 'number' ? String(value) : ''),
    read: (text) => {
      const typed = text.trim();
      if (typed === '') return optional ? { value: undefined } : { error: 'is required' };
      const digits = unit && typed.endsWith(unit) ? typed.slice(0, -unit.length).trim() : typed;
      if (GROUPED_BY_THOUSANDS.test(digits)) return { value: Number(digits.replaceAll(',', '')) };
      return DECIMAL.test(digits) ? { value: Number(digits.replace(',', '.')) } : { error: 'must be a number' };
    },
  };
}

/** Written as the standards do: 1e-6. */
export const errorRateCodec: Codec = {
  ...numberCodec({ optional: true }),
  spell: (value) => (typeof value === 'number' ? value.toExponential().replace('e+0', '') : ''),
};

export const textCodec: Codec = { spell: String, read: (text) => ({ value: text.trim() }) };

export const flagCodec: Codec = { spell: String, read: (text) => ({ value: text === 'true' }) };

export const BOTH_TYPES = 'GBR+NON_GBR';

export const resourceTypesCodec: Codec = {
  spell: (value) => [...new Set(value as string[])].sort().join('+'),
  read: (text) => ({ value: text.split('+') }),
};

/** A name may hold any punctuation but no line break, so each ends a line. No list at all means any service. */
export const servicesCodec = {
  spell: (value: unknown): string =>
    Array.isArray(value) ? `${[...new Set(value as string[])].sort().join('\n')}\n` : '',
  read: (text: string): { value: string[] | undefined } => ({
    value: text === '' ? undefined : text.split('\n').filter(Boolean),
  }),
} satisfies Codec;
