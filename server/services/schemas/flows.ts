import { z } from 'zod';
import { attachSchema, releaseSchema } from '@/server/engine/schemas/command';
import { idSchema, nameSchema, printableText } from '@/server/engine/schemas/primitives';
import { planeCommandSchema, sightingSchema } from '@/server/flows/schemas/commands';
import { waySchema } from '@/server/flows/schemas/facts';
import { flowRulesSchema } from '@/server/flows/schemas/rules';

/** The UE's own ref, a dot, and the serial of the session's default bearer. A session's id may hold an IMSI. */
export const sessionRefSchema = printableText(64);

export function sessionRefOf(ueRef: string, defaultBearerSerial: number): string {
  return `${ueRef}.${defaultBearerSerial}`;
}

export const planeSearchSchema = z.object({
  /** Part of an IMSI, an address, a cell, a data network or a live policy. */
  text: printableText(100).trim().optional(),
  /** Only those with a live flow that came this way. */
  way: waySchema.optional(),
  /** Only those with a live flow that its first cell refused. */
  fellBack: z.boolean().optional(),
  /** Only those with a bearer that learns. */
  learning: z.boolean().optional(),
  /** Only those with a live flow that has tokens. */
  tokens: z.boolean().optional(),
  /** Also those with no filters or flow policy yet. */
  all: z.boolean().optional(),
  /** The `next` of the page before. */
  after: z.int().min(0).optional(),
  limit: z.int().min(1).max(1_000).default(50),
});
export type PlaneSearch = z.output<typeof planeSearchSchema>;

export const traceQuestionSchema = sightingSchema.extend({
  /** In place of `token`: the one that the session's flow of this serial holds for this direction. */
  tokenOfSerial: z.int().optional(),
  /** Tries that token as it would be after its expiry, or the one for the other direction. */
  spoilt: z.enum(['EXPIRED', 'FOREIGN']).optional(),
  /** For an uplink packet: the id of the bearer that the UE chose. */
  bearerId: z.int().min(5).max(15).optional(),
});
export type TraceQuestion = z.output<typeof traceQuestionSchema>;

export const flowRulesSaveSchema = z.object({ rules: flowRulesSchema, baseVersion: z.int().min(0).optional() });
export type FlowRulesSave = z.output<typeof flowRulesSaveSchema>;

export const keyRotationSchema = z.strictObject({
  revoke: z.boolean().default(false).describe('Void every token at once, not only those from before the last rotation'),
});

/** What an operator may do to one session from the console. */
export const flowActionSchema = z.discriminatedUnion('op', [...planeCommandSchema.options, releaseSchema]);
export type FlowAction = z.output<typeof flowActionSchema>;

export const flowStartSchema = z.object({
  session: idSchema,
  policy: nameSchema,
  way: waySchema.exclude(['PRE_AUTHORISED']),
  /** For the data session that `SESSION` opens beside this one. Left out, that is non-IP. */
  ip: attachSchema.shape.ip,
});
export type FlowStart = z.output<typeof flowStartSchema>;
