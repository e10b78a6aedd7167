import { z } from 'zod';
import { accessSchema } from '@/server/engine/schemas/cell';
import { dropCauseSchema, refusalReasonSchema, type RefusalReason } from '@/server/engine/schemas/result';
import { fallbackSchema, wifiCategorySchema } from './policy';

// These are stored as they are, and read back by later releases: add to them, never change them.

/** The five ways to get a policy, and the short cut of one that was authorised with the session. */
export const waySchema = z.enum(['SESSION', 'APPLICATION', 'UE', 'MARKER', 'DETECTION', 'PRE_AUTHORISED']);
export type Way = z.output<typeof waySchema>;

export const partSchema = z.enum([
  'PARAMETERS',
  'OTHER_PARAMETERS',
  'LABEL',
  'DESCRIPTORS',
  'RATE_LIMITS',
  'OWN_BEARER',
  'SEPARATE_KEYS',
  'UPLINK_TOKEN',
  'DOWNLINK_TOKEN',
  'DOWNLINK_GATE',
]);
export type Part = z.output<typeof partSchema>;

export const partsSchema = z.object({
  accessNode: z.array(partSchema),
  gateway: z.array(partSchema),
  ue: z.array(partSchema),
});
export type Parts = z.output<typeof partsSchema>;

export const termsSchema = z.object({
  qci: z.int(),
  category: wifiCategorySchema.optional(),
  arp: z.object({ level: z.int(), canPreempt: z.boolean(), vulnerable: z.boolean() }),
  dlKbps: z.int(),
  ulKbps: z.int(),
});
export type AccessTerms = z.output<typeof termsSchema>;

/** What was granted for each kind of access. */
export const grantSchema = z.partialRecord(accessSchema, termsSchema);
export type Grant = z.output<typeof grantSchema>;

/** What a profile took off a policy. */
export const cutSchema = z.enum(['ARP_LEVEL', 'PREEMPTION', 'PROTECTION', 'RATE']);
export type Cut = z.output<typeof cutSchema>;

export const pathStepSchema = z.object({
  step: z.enum(['SERVING_CELL', ...fallbackSchema.options]),
  /** Absent where the UE hears no such cell. */
  cell: z.string().optional(),
  access: accessSchema.optional(),
  /** Absent for the step that took the flow. */
  obstacle: z.enum([...refusalReasonSchema.options, 'NONE_HEARD', 'WOULD_LOSE_FLOWS', 'NEEDS_OWN_BEARER']).optional(),
});
export type PathStep = z.output<typeof pathStepSchema>;

/** Undefined if the path ends in a place. Else the refusal is that of the UE's own cell. */
export function refusalIn(path: readonly PathStep[]): RefusalReason | undefined {
  return path.at(-1)?.obstacle && refusalReasonSchema.parse(path[0]?.obstacle);
}

/** Why a flow is no more, or never was. */
export const endingSchema = z.enum([...dropCauseSchema.options, 'REFUSED', 'RELEASED', 'IDLE', 'NO_PARAMETERS']);
export type Ending = z.output<typeof endingSchema>;

export const tokenVerdictSchema = z.enum(['VALID', 'FORGED', 'EXPIRED', 'RETIRED_KEY', 'FOREIGN']);
export type TokenVerdict = z.output<typeof tokenVerdictSchema>;

export const classifierSchema = z.enum([
  'TOKEN',
  'SENDER',
  'LABEL',
  'FILTER',
  'DESCRIPTOR',
  'MAP',
  'OWN_POLICY',
  'DEFAULT_BEARER',
]);
export type Classifier = z.output<typeof classifierSchema>;

export const fateSchema = z.enum(['CARRIED', 'REJECTED', 'SHUT']);

const count = z.int();

/** Since the installation began. */
export const totalsSchema = z.object({
  byWay: z.partialRecord(waySchema, count),
  byFallback: z.partialRecord(fallbackSchema, count),
  refused: count,
  /** Modelled set-up messages of the flows that started, and those that pre-authorisation made needless. */
  messages: count,
  messagesSaved: count,
  tokens: z.partialRecord(tokenVerdictSchema, count),
});
export type Totals = z.output<typeof totalsSchema>;
