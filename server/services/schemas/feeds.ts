import { z } from 'zod';
import { METRICS, metricSchema, metricsSchema } from '@/server/engine/schemas/metrics';
import { printableText } from '@/server/engine/schemas/primitives';

export const LOADS = ['dlPct', 'ulPct'] as const;
export const QUANTITIES = [...LOADS, ...metricSchema.options] as const;
export type Quantity = (typeof QUANTITIES)[number];

export const QUANTITY_NAMES = {
  dlPct: 'Downlink load',
  ulPct: 'Uplink load',
  ...Object.fromEntries(metricSchema.options.map((metric) => [metric, METRICS[metric].name])),
} as Record<Quantity, string>;

/** What turns each into the engine's own unit. */
export const UNIT_FACTORS = { percent: 1, ratio: 100, milliseconds: 1, seconds: 1_000 } as const;
export type Unit = keyof typeof UNIT_FACTORS;

const SHARE_UNITS = ['percent', 'ratio'] as const;
const TIME_UNITS = ['milliseconds', 'seconds'] as const;

export function unitsOf(quantity: Quantity): readonly Unit[] {
  if (quantity === 'delayMs') return TIME_UNITS;
  return quantity.endsWith('Pct') ? SHARE_UNITS : [];
}

/** A feed adds cells until the network has this many, so that a label that keeps changing cannot fill it. */
export const MOST_CELLS_TO_DISCOVER = 10_000;

const promqlSchema = z
  .string()
  .trim()
  .min(1)
  .max(4_000)
  .refine((text) => !/[\p{Cc}\p{Cs}]/u.test(text.replace(/\s/g, '')), 'must not contain control characters');

const countSchema = z.strictObject({ query: promqlSchema });
const shareSchema = countSchema.extend({ unit: z.enum(SHARE_UNITS).describe('From 0 to 100, or from 0 to 1') });

const queriesSchema = z
  .strictObject({
    dlPct: shareSchema,
    ulPct: shareSchema,
    controlPct: shareSchema,
    cpuPct: shareSchema,
    users: countSchema,
    bearers: countSchema,
    lossPct: shareSchema,
    delayMs: countSchema.extend({ unit: z.enum(TIME_UNITS) }),
  } satisfies Record<Quantity, z.ZodType>)
  .partial()
  .refine(({ dlPct, ulPct }) => dlPct ?? ulPct, {
    path: ['dlPct', 'query'],
    error: 'is required, unless the uplink has one',
  });

const urlSchema = printableText(2_000)
  .trim()
  .superRefine((text, context) => {
    const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
    if (!url) context.addIssue('must be an address that starts with http:// or https://');
    else if (url.username || url.password) context.addIssue('must not hold a user name or password');
    else if (url.search || url.hash) context.addIssue("must be the server's own address, with no ? or # part");
  });

const credentialsSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('bearer'),
    token: z
      .string()
      .trim()
      .min(1)
      .max(8_000)
      .regex(/^[!-~]*$/, 'must be ASCII, with no spaces'),
  }),
  z.strictObject({
    kind: z.literal('basic'),
    user: printableText(256)
      .min(1)
      .regex(/^[^:]*$/, 'must not contain a colon'),
    password: printableText(1_000),
  }),
]);

export const feedSettingsSchema = z.strictObject({
  kind: z.literal('prometheus').default('prometheus'),
  url: urlSchema,
  intervalSeconds: z.int().min(1).max(3_600).default(15).describe('How often to ask'),
  periodSeconds: z.int().min(1).max(86_400).describe('How often the network measures: 900 for a 15-minute KPI'),
  cellLabels: z
    .array(printableText(128).trim().min(1))
    .min(1)
    .max(4)
    .describe('Their values, joined with "/", name the cell'),
  queries: queriesSchema,
  timeQuery: promqlSchema
    .optional()
    .describe('Gives the Unix time at which each cell, or all, last ended a measurement'),
  discover: z.boolean().default(true).describe('Adds the cells that are new, observing'),
});
export type FeedSettings = z.output<typeof feedSettingsSchema>;

export const feedSchema = feedSettingsSchema.extend({
  credentials: credentialsSchema
    .nullish()
    .describe('Left out, the stored ones stay, provided that the URL does; null removes them'),
});
export type FeedInput = z.output<typeof feedSchema>;

const timeSchema = z.string().describe('ISO 8601');

export const feedProgressSchema = z.object({
  polledAt: timeSchema.nullable(),
  measuredAt: timeSchema.nullable().describe('Of its newest sample'),
  cells: z.int().describe('How many had a load in the last answer'),
  problems: z.array(z.string()).describe('What was left out of the last answer, and why'),
  lastError: z.object({ at: timeSchema, message: z.string() }).nullable().describe('It stays after a later success'),
});
export type FeedProgress = z.output<typeof feedProgressSchema>;

export const feedStatusSchema = feedProgressSchema.extend({
  name: z.string(),
  state: z.enum(['starting', 'working', 'incomplete', 'stale', 'failing']),
  settings: feedSettingsSchema.nullable().describe('In the form that PUT takes. Null unless you are an administrator'),
  credentials: z.enum(['bearer', 'basic']).nullable().describe('Only their kind'),
});
export type FeedStatus = z.output<typeof feedStatusSchema>;

export const feedTrialSchema = z.object({
  error: z.string().nullable().describe('Why a poll would fail'),
  warnings: z.array(z.string()),
  cells: z.int(),
  newCells: z.int(),
  sample: z
    .array(
      z.object({
        cell: z.string(),
        isNew: z.boolean(),
        measuredAt: timeSchema,
        values: metricsSchema.extend({ dlPct: z.number().optional(), ulPct: z.number().optional() }),
      }),
    )
    .describe('The 50 busiest, in percent and milliseconds'),
});
export type FeedTrial = z.output<typeof feedTrialSchema>;
