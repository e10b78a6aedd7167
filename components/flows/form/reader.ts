import type { z } from 'zod';
import { faultsOf, InputError, plainMessages, type FieldFault } from '@/lib/input-error';
import { parseRate } from '@/lib/parse-rate';

/** What is typed into a form, each under the path at which a schema would find fault with it. */
export type Values = Readonly<Record<string, string>>;

export const spell = (value: string | number | boolean | undefined): string =>
  value ? String(value) : value === 0 ? '0' : '';

/** Names may hold commas, but never a line break. */
export const spellList = (items: readonly string[]): string => items.join('\n');
export const listIn = (text = ''): string[] => text.split('\n').filter(Boolean);

/** Turns typed text into values, and collects what is wrong with it. An empty field reads as undefined. */
export class Reader {
  readonly faults: FieldFault[] = [];

  constructor(readonly values: Values) {}

  text(name: string): string | undefined {
    return this.values[name]?.trim() || undefined;
  }

  flag(name: string): boolean {
    return Boolean(this.values[name]);
  }

  parse<Value>(name: string, parser: (text: string) => Value): Value | undefined {
    const text = this.text(name);
    try {
      return text === undefined ? undefined : parser(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.faults.push({ field: name, message: error.message });
      return undefined;
    }
  }

  number(name: string): number | undefined {
    return this.parse(name, wholeNumber);
  }

  rate(name: string): number | undefined {
    return this.parse(name, (text) => {
      const { kbps, error } = parseRate(text);
      if (error) throw new InputError(error);
      return kbps;
    });
  }

  /** Undefined if anything read so far is at fault. */
  check<Schema extends z.ZodType>(
    schema: Schema,
    input: unknown,
    restate = (fault: FieldFault): FieldFault => fault,
  ): z.output<Schema> | undefined {
    const { data, error } = schema.safeParse(input, { error: plainMessages });
    if (error) this.faults.push(...faultsOf(error).map(restate));
    return this.faults.length === 0 ? data : undefined;
  }
}

export function wholeNumber(text: string): number {
  if (!/^(\d+|0x[\da-f]+)$/i.test(text)) throw new InputError('must be a whole number');
  return Number(text);
}

/** Each field's first fault. One that belongs to no field is under the empty name. */
export function placeFaults(faults: readonly FieldFault[], values: Values): Partial<Values> {
  const placeOf = (path: string): string =>
    path === '' || path in values ? path : placeOf(path.replace(/(^|[.[])[^.[]*$/, ''));
  return Object.fromEntries(faults.toReversed().map(({ field, message }) => [placeOf(field), message]));
}
