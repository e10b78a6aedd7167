import { z } from 'zod';
import type { Decision } from '../decisions/decision';
import type { Breach } from './metrics';
import type { Load } from '../state/model';

/** The engine never gives these: the user plane does, in results of the same shape. */
export const PLANE_REASONS = [
  'NOT_CONNECTED',
  'UNKNOWN_DATA_NETWORK',
  'UNKNOWN_POLICY',
  'UNKNOWN_PROFILE',
  'UNKNOWN_FILTER',
  'BEYOND_PROFILE',
  'BEYOND_UMBRELLA',
  'NO_PARAMETERS',
  'SET_BY_POLICY',
  'TOO_MANY_FLOWS',
  'NO_TOKENS',
  'FILTER_LIMIT',
  'PRECEDENCE_TAKEN',
  'NOT_IP',
] as const;

export const refusalReasonSchema = z.enum([
  'UNKNOWN_CELL',
  'UNKNOWN_SESSION',
  'UNKNOWN_FLOW',
  'UNKNOWN_UE',
  'DUPLICATE_ID',
  'UNKNOWN_QCI',
  'INVALID_QOS',
  'WRONG_CELL',
  'BARRED',
  'UE_BEARER_LIMIT',
  'UE_UM_BEARER_LIMIT',
  'NO_CAPACITY',
  'UNKNOWN_BEARER',
  'PROTECTED',
  'OBSERVING',
  ...PLANE_REASONS,
]);
export type RefusalReason = z.output<typeof refusalReasonSchema>;

export const dropCauseSchema = z.enum(['CONGESTION', 'ADMISSION', 'HANDOVER', 'MANUAL']);
export type DropCause = z.output<typeof dropCauseSchema>;

export const unrelievedSchema = z.enum(['DROP_LIMIT', 'NO_CANDIDATES', 'BRAKE']);
export type Unrelieved = z.output<typeof unrelievedSchema>;

export const ignoredSchema = z.enum(['NOT_NEWER', 'TOO_OLD', 'IN_THE_FUTURE']);
export type Ignored = z.output<typeof ignoredSchema>;

/** The part of a result that callers act on. */
export const outcomeSchema = z.object({
  outcome: z.enum(['ok', 'refused']),
  reason: refusalReasonSchema.optional(),
  bearer: z.string().optional(),
  dropped: z.array(z.object({ bearer: z.string(), cause: dropCauseSchema })),
  throttled: z.array(z.object({ bearer: z.string(), toKbps: z.int() })).optional(),
  /** The UE's own flows that made way for its request. Bearers that ended with them are in `dropped`. */
  endedFlows: z.array(z.string()).optional(),
  level: z.int().optional(),
  unrelieved: unrelievedSchema.optional(),
  /** Why a report changed nothing, going by its time of measurement. */
  ignored: ignoredSchema.optional(),
});

/** What a report, or a hold that ran out, led to. */
export interface Assessment {
  readonly cell: string;
  readonly load: Load;
  readonly level: number;
  readonly unrelieved: Unrelieved | null;
  readonly previousLevel: number;
  readonly previouslyUnrelieved: Unrelieved | null;
  /** The level and load that remain, by estimate, once the dropped bearers are gone. */
  readonly remainingLevel: number;
  readonly remainingPct: number;
  /** The metrics that hold the cell at its level, if any do. */
  readonly breaches?: readonly Breach[] | undefined;
  /** The level ended because reports stopped. */
  readonly silent?: boolean;
}

export interface Result extends z.output<typeof outcomeSchema> {
  /** Each drop, refusal and notable admission, with the facts behind it. */
  decisions: Decision[];
  assessment?: Assessment;
  /** From a tick: the cells whose level changed. */
  levelChanges?: Assessment[];
}

/** A bearer as other programs see it. */
export const bearerViewSchema = z.object({
  bearer: z.string(),
  session: z.string(),
  cell: z.string(),
  qci: z.int(),
  arp: z.object({ level: z.int(), canPreempt: z.boolean(), vulnerable: z.boolean() }),
  default: z.boolean(),
  dlKbps: z.int(),
  ulKbps: z.int(),
  flows: z.array(z.string()),
  /** Only while it is throttled. The rates are then the throttled ones. */
  throttledToKbps: z.int().optional(),
});
export type BearerView = z.output<typeof bearerViewSchema>;
