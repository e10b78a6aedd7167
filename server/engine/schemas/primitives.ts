import { z } from 'zod';

/** Control characters and lone surrogates: Postgres cannot store the latter or NUL, and nobody can read the rest. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}]/u;

export function printableText(maxLength: number): z.ZodString {
  return z
    .string()
    .max(maxLength)
    .refine((text) => !UNPRINTABLE.test(text), 'must not contain control characters');
}

/** A caller's own id for a session, flow or sharing group. Diameter session ids are long. */
export const idSchema = printableText(256).min(1);

/** The name of a cell or policy. It becomes a URL path segment, where "." and ".." mean something else. */
export const nameSchema = printableText(128)
  .min(1)
  .refine((name) => name === name.trim(), 'must not start or end with a space')
  .refine((name) => name !== '.' && name !== '..', 'must be more than dots');

/** TS 23.003 2.2: at most 15 digits, of which the first five or six name the network. */
export const imsiSchema = z.string().regex(/^\d{6,15}$/, 'must be an IMSI: 6 to 15 digits');

export const qciSchema = z.int().min(1).max(255);

export const MAX_RATE_KBPS = 1_000_000_000;
export const rateKbpsSchema = z.int().min(0).max(MAX_RATE_KBPS);

/** TS 23.203 6.1.7.3: 1 is the best level, 15 the worst. */
export const arpLevelSchema = z.int().min(1).max(15);

/** The flags default as in TS 29.212 5.3.46 and 5.3.47. */
export const arpSchema = z.strictObject({
  level: arpLevelSchema,
  canPreempt: z.boolean().default(false),
  vulnerable: z.boolean().default(true),
});
export type Arp = Readonly<z.output<typeof arpSchema>>;

export interface Rates {
  readonly dlKbps: number;
  readonly ulKbps: number;
}

export type Direction = 'DL' | 'UL';
