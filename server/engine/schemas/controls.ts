import { z } from 'zod';

/** Switches over the whole network, above any policy. */
export const controlsSchema = z.strictObject({
  /** Every cell observes, whatever its own mode. */
  observeAll: z.boolean().default(false),
  /** The brake: how many congestion drops a minute may hold before shedding stops. Null for no brake. */
  maxDropsPerMinute: z.int().min(1).max(10_000_000).nullable().default(null),
});
export type Controls = z.output<typeof controlsSchema>;

export const DEFAULT_CONTROLS: Controls = controlsSchema.parse({});
