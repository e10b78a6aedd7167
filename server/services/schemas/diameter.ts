import { z } from 'zod';
import { npSettingsSchema } from './np';
import { nodeSettingsSchema, pcrfSettingsSchema } from './signalling';

export const diameterSettingsSchema = z.strictObject({
  node: nodeSettingsSchema,
  pcrf: pcrfSettingsSchema,
  np: npSettingsSchema,
});
export type DiameterSettings = z.output<typeof diameterSettingsSchema>;

/** A section that is given is replaced whole. One that is left out stays as it is. */
export const diameterChangeSchema = diameterSettingsSchema.partial();
export type DiameterChange = z.output<typeof diameterChangeSchema>;

export const INTERFACES = ['Gx', 'Rx', 'Np', 'Base'] as const;
export type Interface = (typeof INTERFACES)[number];

export const actionStatusSchema = z.enum(['PENDING', 'CONFIRMED', 'FAILED']);
export type ActionStatus = z.output<typeof actionStatusSchema>;
