import { z } from 'zod';
import { accessSchema } from '@/server/engine/schemas/cell';
import {
  arpSchema,
  idSchema,
  nameSchema,
  printableText,
  qciSchema,
  rateKbpsSchema,
} from '@/server/engine/schemas/primitives';

/** TS 24.501 9.11.4.12: 0 means that none is assigned. */
export const qfiSchema = z.int().min(1).max(63);

export const fallbackSchema = z.enum(['NEIGHBOUR', 'OTHER_ACCESS', 'BEST_EFFORT']);
export type Fallback = z.output<typeof fallbackSchema>;

export const fallbackOrderSchema = z
  .array(fallbackSchema)
  .refine((order) => new Set(order).size === order.length, 'must name each step once')
  .refine((order) => !order.slice(0, -1).includes('BEST_EFFORT'), 'must have best effort last, since it never fails');

export const wifiCategorySchema = z.enum(['VOICE', 'VIDEO', 'BEST_EFFORT', 'BACKGROUND']);
export type WifiCategory = z.output<typeof wifiCategorySchema>;

const asked = { arp: arpSchema, dlKbps: rateKbpsSchema.default(0), ulKbps: rateKbpsSchema.default(0) };
const hasRate = ({ dlKbps, ulKbps }: { dlKbps: number; ulKbps: number }): boolean => dlKbps + ulKbps > 0;
const NO_RATE = { path: ['dlKbps'], error: 'must be above 0, unless the uplink rate is' };
const cellularSchema = z.strictObject({ qci: qciSchema, ...asked }).refine(hasRate, NO_RATE);

const gatewayRuleSchema = z.strictObject({
  area: printableText(128).min(1).optional(),
  cell: nameSchema.optional(),
  access: accessSchema.optional(),
  gateway: nameSchema,
});

export const flowPolicySchema = z
  .strictObject({
    name: nameSchema,
    parameters: z.strictObject({
      '5g': cellularSchema,
      lte: cellularSchema,
      wifi: z
        .strictObject({ category: wifiCategorySchema, ...asked })
        .refine(hasRate, NO_RATE)
        .optional(),
    }),
    /** Its flows share their priority with the session's others of this id. */
    sharingId: idSchema.optional(),
    ownBearer: z.boolean().default(false),
    separateKeys: z.boolean().default(false),
    preAuthorised: z.boolean().default(false),
    /** The first that fits the UE's cell names the gateway. With none, it is the session's. */
    gateways: z.array(gatewayRuleSchema).max(100).default([]),
    /** In place of the order in the settings. */
    fallback: fallbackOrderSchema.optional(),
    tokens: z.enum(['NONE', 'PLAIN', 'REFLECTIVE']).default('NONE'),
  })
  .refine(({ preAuthorised, tokens }) => !preAuthorised || tokens === 'NONE', {
    path: ['tokens'],
    error: 'must be off for a pre-authorised policy, since only the core issues tokens',
  });
export type FlowPolicy = z.output<typeof flowPolicySchema>;
