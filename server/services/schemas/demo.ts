import { z } from 'zod';
import { requestSchema } from '@/server/engine/schemas/command';
import { ueRefSchema } from './subscribers';

export const DEMO_SPEEDS = [1, 2, 5, 10] as const;
export type DemoSpeed = (typeof DEMO_SPEEDS)[number];

export const paceSchema = z.object({ paused: z.boolean().optional(), speed: z.literal(DEMO_SPEEDS).optional() });

export const flowRequestSchema = requestSchema
  .omit({ op: true, flow: true, session: true, at: true, expect: true })
  .extend({
    ueRef: ueRefSchema,
    /** The session's default bearer: unlike the session's id, it is opaque and never reused. */
    bearerSerial: z.int(),
  });
export type FlowRequest = z.output<typeof flowRequestSchema>;
