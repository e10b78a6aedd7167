import { z } from 'zod';
import { preemptSchema } from '@/server/engine/schemas/command';
import { controlsSchema } from '@/server/engine/schemas/controls';

export const controlsChangeSchema = z.strictObject({
  observeAll: controlsSchema.shape.observeAll.unwrap().optional(),
  maxDropsPerMinute: controlsSchema.shape.maxDropsPerMinute.unwrap().optional(),
});
export type ControlsChange = z.output<typeof controlsChangeSchema>;

export const preemptionSchema = preemptSchema.pick({ bearer: true, serial: true, reason: true });
export type Preemption = z.output<typeof preemptionSchema>;
