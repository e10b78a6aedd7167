import { z } from 'zod';
import { nameSchema, printableText } from '@/server/engine/schemas/primitives';

/** The perceived severities of ITU-T X.733, from least to worst. */
export const SEVERITIES = ['warning', 'minor', 'major', 'critical'] as const;
export const severitySchema = z.enum(SEVERITIES);
export type Severity = z.output<typeof severitySchema>;

export function rankOf(severity: Severity): number {
  return SEVERITIES.indexOf(severity);
}

export const alarmKindSchema = z.enum([
  'CONGESTION',
  'UNRELIEVED',
  'CRITICAL_LOSS',
  'SILENT_CELL',
  'SILENT_FEED',
  'BRAKE',
]);
export type AlarmKind = z.output<typeof alarmKindSchema>;

export const ALARM_TITLES: Record<AlarmKind, string> = {
  CONGESTION: 'Congestion',
  UNRELIEVED: 'Unrelieved congestion',
  CRITICAL_LOSS: 'Critical service lost',
  SILENT_CELL: 'Silent cell',
  SILENT_FEED: 'Silent feed',
  BRAKE: 'Brake engaged',
};

export const alarmIdSchema = z.int().min(1);

/** Open is whatever has not cleared. Of that, active is what is not shelved. */
export const alarmStateSchema = z.enum(['open', 'active', 'unacknowledged', 'shelved', 'cleared', 'all']);
export type AlarmState = z.output<typeof alarmStateSchema>;

export const alarmFilterSchema = z.object({
  state: alarmStateSchema.default('open'),
  minSeverity: severitySchema.optional().describe('A cleared alarm counts by its peak'),
  kind: alarmKindSchema.optional(),
  cell: nameSchema.optional(),
});
export type AlarmFilter = z.output<typeof alarmFilterSchema>;

const MAX_ALARMS_PER_CALL = 1_000;
const LONGEST_SHELVING_MINUTES = 7 * 24 * 60;

export const alarmIdsSchema = z.strictObject({ ids: z.array(alarmIdSchema).min(1).max(MAX_ALARMS_PER_CALL) });

export const shelvingSchema = alarmIdsSchema.extend({
  minutes: z.int().min(1).max(LONGEST_SHELVING_MINUTES),
  reason: printableText(200).trim().min(1),
});
export type Shelving = z.output<typeof shelvingSchema>;

const timeSchema = z.string().describe('ISO 8601');

/** An alarm as other programs see it: over REST, in a webhook and in an export. */
export const publishedAlarmSchema = z.object({
  id: z.int(),
  kind: alarmKindSchema,
  cell: z.string().nullable().describe('Null for an alarm of the whole network'),
  severity: severitySchema,
  peakSeverity: severitySchema,
  title: z.string(),
  summary: z.string(),
  raisedAt: timeSchema,
  clearedAt: timeSchema.nullable(),
  acknowledged: z.object({ at: timeSchema, by: z.string() }).nullable(),
  shelved: z.object({ until: timeSchema, by: z.string(), reason: z.string() }).nullable(),
  simulated: z.boolean(),
  url: z.string().describe('Its page in the console'),
});
export type PublishedAlarm = z.output<typeof publishedAlarmSchema>;

export const receiverKindSchema = z.enum(['alertmanager', 'webhook']);
export type ReceiverKind = z.output<typeof receiverKindSchema>;

const receiverUrlSchema = printableText(2_000)
  .trim()
  .superRefine((text, context) => {
    const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
    if (!url) context.addIssue('must be an address that starts with http:// or https://');
    else if (url.username || url.password) context.addIssue('must not hold a user name or password');
  });

export const receiverSchema = z
  .strictObject({
    kind: receiverKindSchema,
    url: receiverUrlSchema,
    minSeverity: severitySchema.default('warning'),
    secret: printableText(256)
      .min(1)
      .nullish()
      .describe('Signs the requests of a webhook. Left out, the stored one stays; null removes it'),
  })
  .refine(({ kind, secret }) => kind === 'webhook' || !secret, { path: ['secret'], error: 'is only for a webhook' });
export type ReceiverInput = z.output<typeof receiverSchema>;

export const receiverStatusSchema = z.object({
  name: z.string(),
  kind: receiverKindSchema,
  url: z.string(),
  minSeverity: severitySchema,
  hasSecret: z.boolean(),
  state: z.enum(['untried', 'working', 'failing']),
  deliveredAt: timeSchema.nullable(),
  lastError: z.object({ at: timeSchema, message: z.string() }).nullable().describe('It stays after a later success'),
  retryAt: timeSchema.nullable(),
  waiting: z.int().describe('Events that a webhook has yet to take'),
  abandoned: z.int().describe('Events that fell off the end of its backlog'),
});
export type ReceiverStatus = z.output<typeof receiverStatusSchema>;

export const testOutcomeSchema = z.object({ delivered: z.boolean(), error: z.string().nullable() });
export type TestOutcome = z.output<typeof testOutcomeSchema>;
