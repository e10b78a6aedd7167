import { z } from 'zod';
import { listInWords } from '@/lib/units';

const pct = z.number().min(0).max(100).optional();
const amount = z.number().min(0).max(1e9).optional();

/** What a report may say of a cell besides its PRB load. Counts are often averages, so they need not be whole. */
export const metricsSchema = z.strictObject({
  controlPct: pct,
  cpuPct: pct,
  users: amount,
  bearers: amount,
  lossPct: pct,
  delayMs: amount,
});
export type Metrics = z.output<typeof metricsSchema>;

export const metricSchema = metricsSchema.keyof();
export type Metric = z.output<typeof metricSchema>;

export const METRICS: Record<Metric, { readonly name: string; readonly unit: '%' | ' ms' | '' }> = {
  controlPct: { name: 'Control-channel load', unit: '%' },
  cpuPct: { name: 'CPU load', unit: '%' },
  users: { name: 'Connected users', unit: '' },
  bearers: { name: 'Bearer count', unit: '' },
  lossPct: { name: 'Packet loss', unit: '%' },
  delayMs: { name: 'Delay', unit: ' ms' },
};

const thresholdSchema = z
  .strictObject({ metric: metricSchema, enter: z.number().gt(0).max(1e9), exit: z.number().gt(0).optional() })
  .refine(({ enter, exit = enter }) => exit <= enter, { path: ['exit'], error: 'must not be above its enter' })
  .refine(({ metric, enter }) => METRICS[metric].unit !== '%' || enter <= 100, {
    path: ['enter'],
    error: 'must be at most 100',
  });

/** A second way into a level, besides its load. */
export const triggersSchema = z.strictObject({
  match: z.enum(['ANY', 'ALL']).default('ANY'),
  thresholds: z
    .array(thresholdSchema)
    .min(1)
    .refine((all) => new Set(all.map(({ metric }) => metric)).size === all.length, 'must name each metric once'),
});
export type Triggers = z.output<typeof triggersSchema>;

/** A metric that stood at or above its threshold. */
export interface Breach {
  readonly metric: Metric;
  readonly value: number;
  readonly threshold: number;
}

const figure = new Intl.NumberFormat('en-US', { maximumFractionDigits: 2 });

export function formatMetric(metric: Metric, value: number): string {
  return figure.format(value) + METRICS[metric].unit;
}

/** A metric's name within a sentence. */
export function metricInWords(metric: Metric): string {
  return METRICS[metric].name.replace(/^[A-Z](?=[a-z])/, (initial) => initial.toLowerCase());
}

/** "CPU load 95% (threshold 90%) and delay 80 ms (threshold 50 ms)". */
export function describeBreaches(breaches: readonly Breach[]): string {
  return listInWords(
    breaches.map(({ metric, value, threshold }, index) => {
      const noun = index === 0 ? METRICS[metric].name : metricInWords(metric);
      return `${noun} ${formatMetric(metric, value)} (threshold ${formatMetric(metric, threshold)})`;
    }),
  );
}
