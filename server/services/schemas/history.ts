import { z } from 'zod';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '@/lib/time';
import { arpLevelSchema, nameSchema, printableText } from '@/server/engine/schemas/primitives';
import { ueRefSchema } from './subscribers';

/** Each range is cut into one or two hundred buckets, however many samples it holds. */
export const RANGES = {
  '15m': { spanMs: 15 * MINUTE_MS, bucketMs: 10 * SECOND_MS },
  '1h': { spanMs: HOUR_MS, bucketMs: 30 * SECOND_MS },
  '6h': { spanMs: 6 * HOUR_MS, bucketMs: 3 * MINUTE_MS },
  '24h': { spanMs: DAY_MS, bucketMs: 10 * MINUTE_MS },
  '7d': { spanMs: 7 * DAY_MS, bucketMs: HOUR_MS },
  '30d': { spanMs: 30 * DAY_MS, bucketMs: 6 * HOUR_MS },
} as const;
export type Range = keyof typeof RANGES;
export const RANGE_NAMES = Object.keys(RANGES) as [Range, ...Range[]];
export const rangeSchema = z.enum(RANGE_NAMES);

const instantSchema = z.int().min(0).max(Date.UTC(2200, 0));

export const loadPeriodSchema = z
  .object({ from: instantSchema, to: instantSchema, cell: nameSchema.optional(), importId: z.int32().optional() })
  .refine(({ from, to }) => from <= to, { path: ['to'], error: 'must not be before the start' });
export type LoadPeriod = z.output<typeof loadPeriodSchema>;

export const decisionKindSchema = z.enum([
  'DROP',
  'REFUSAL',
  'THROTTLE',
  'ADMISSION',
  'WOULD_DROP',
  'WOULD_REFUSE',
  'WOULD_THROTTLE',
]);

export const decisionFilterSchema = z.object({
  /** Left out, all that is stored. */
  range: rangeSchema.optional(),
  kinds: z.array(decisionKindSchema).min(1).max(decisionKindSchema.options.length).default(['DROP', 'REFUSAL']),
  cause: printableText(64).optional(),
  service: printableText(128).optional(),
  arp: arpLevelSchema.optional(),
  cell: nameSchema.optional(),
  ueRef: ueRefSchema.optional(),
  critical: z.boolean().optional(),
});
export type DecisionFilterInput = z.output<typeof decisionFilterSchema>;

export const decisionPageSchema = decisionFilterSchema.extend({
  cursor: printableText(64).optional(),
  limit: z.int().min(1).max(200).default(50),
});
