import { z } from 'zod';
import type { FieldFault } from '@/lib/input-error';
import { refusalReasonSchema, type Result } from '@/server/engine/schemas/result';
import type { LearningStep } from '@/server/filters/schemas/learning';
import type { Trial } from '@/server/filters/schemas/trial';
import {
  classifierSchema,
  cutSchema,
  endingSchema,
  fateSchema,
  partsSchema,
  pathStepSchema,
  tokenVerdictSchema,
  waySchema,
  type Classifier,
  type TokenVerdict,
  type Way,
} from './facts';

const flowStateSchema = z.enum(['ADMITTED', 'BEST_EFFORT', 'REFUSED', 'ENDED']);

export const flowReportSchema = z.object({
  flow: z.string(),
  policy: z.string(),
  way: waySchema,
  state: flowStateSchema,
  reason: refusalReasonSchema.optional().describe('Why it was refused'),
  qfi: z.int().optional().describe('Its flow label, while it lives'),
  gateway: z.string(),
  cuts: z.array(cutSchema).describe("What the subscriber's profile took off the policy"),
  path: z.array(pathStepSchema),
  parts: partsSchema,
  messages: z.int().describe('Modelled set-up messages'),
  messagesSaved: z.int(),
});
export type FlowReport = z.output<typeof flowReportSchema>;

export const verdictSchema = z.object({
  fate: fateSchema,
  by: classifierSchema,
  flow: z.string().optional(),
  policy: z.string().optional(),
  token: tokenVerdictSchema.optional(),
});
export type Verdict = z.output<typeof verdictSchema>;

/** What the user plane adds to a result. */
export const planeOutcomeSchema = z.object({
  flow: flowReportSchema.optional().describe('The policy flow that it asked for'),
  tokens: z.object({ uplink: z.string(), downlink: z.string(), expiresAt: z.iso.datetime() }).optional(),
  packet: verdictSchema.optional(),
  lostFlows: z
    .array(z.object({ flow: z.string(), policy: z.string(), cause: endingSchema, bestEffort: z.boolean() }))
    .optional()
    .describe('Policy flows, of any UE, that it took their grant from. Some go on as best effort'),
});
export type LostFlow = NonNullable<z.output<typeof planeOutcomeSchema>['lostFlows']>[number];

export interface PlaneResult extends Result, z.output<typeof planeOutcomeSchema> {
  learning?: LearningStep[];
  /** Why filters could not be written. */
  faults?: readonly FieldFault[];
}

/** A packet's call for a policy that its session does not have yet. */
export interface Trigger {
  readonly policy: string;
  readonly way: Way;
  /** The way that pre-authorisation spares. */
  readonly insteadOf?: Way | undefined;
  /** After this one. */
  readonly packetsToGo: number;
  /** It was refused or taken away too recently to ask again. */
  readonly held: boolean;
}

export interface TraceStep {
  readonly by: Classifier;
  /** `ABSENT` where there was nothing to try. */
  readonly outcome: 'ABSENT' | 'NO_MATCH' | 'MATCH' | 'REJECTED';
  readonly token?: TokenVerdict | undefined;
  readonly qfi?: number | undefined;
  readonly trials?: readonly Trial[] | undefined;
  /** The place in the QoS map, from 0. */
  readonly entry?: number | undefined;
  readonly policy?: string | undefined;
  readonly trigger?: Trigger | undefined;
}
