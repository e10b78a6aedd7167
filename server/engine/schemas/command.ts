import { z } from 'zod';
import { metricsSchema } from './metrics';
import {
  arpLevelSchema,
  arpSchema,
  idSchema,
  imsiSchema,
  nameSchema,
  printableText,
  qciSchema,
  rateKbpsSchema,
} from './primitives';

const timeSchema = z.iso.datetime({
  offset: true,
  local: true,
  error: 'must be an ISO 8601 time, such as 2026-01-31T08:00:00Z',
});
export const envelope = {
  at: timeSchema.optional(),
  /** Only the scenario runner reads it; it is allowed here so that a scenario's commands can be posted as they are. */
  expect: z.unknown().optional(),
};
const rates = { dlKbps: rateKbpsSchema.optional(), ulKbps: rateKbpsSchema.optional() };
const loadPctSchema = z.number().min(0).max(10_000);

export const attachSchema = z.strictObject({
  op: z.literal('attach'),
  session: idSchema,
  ue: imsiSchema,
  cell: nameSchema,
  qci: qciSchema,
  arp: arpSchema,
  ...rates,
  /** TS 23.003 9.1: at most 100 octets. */
  apn: printableText(100).min(1).optional(),
  ip: z.union([z.ipv4(), z.ipv6(), z.cidrv6()], 'must be an IP address or an IPv6 prefix').optional(),
  /** Nobody states its demand, so each report sets its rates to a share of the measured load. */
  estimatedDemand: z.boolean().optional(),
  /** A level that would end the session slows its default bearer to this instead. */
  lastResortKbps: rateKbpsSchema.min(1).optional(),
  ...envelope,
});

export const requestSchema = z.strictObject({
  op: z.literal('request'),
  flow: idSchema,
  session: idSchema,
  qci: qciSchema,
  arp: arpSchema,
  ...rates,
  sharingId: idSchema.optional(),
  service: printableText(128).min(1).optional(),
  /** It gets a dedicated bearer that no other flow ever joins. */
  ownBearer: z.boolean().optional(),
  ...envelope,
});

const modifySchema = z.strictObject({
  op: z.literal('modify'),
  flow: idSchema,
  arp: z.strictObject({ level: arpLevelSchema, canPreempt: z.boolean(), vulnerable: z.boolean() }).partial().optional(),
  ...rates,
  ...envelope,
});

export const releaseSchema = z.strictObject({ op: z.literal('release'), flow: idSchema, ...envelope });

const detachSchema = z.strictObject({ op: z.literal('detach'), session: idSchema, ...envelope });

const handoverSchema = z.strictObject({
  op: z.literal('handover'),
  ue: imsiSchema,
  cell: nameSchema,
  ...envelope,
});

export const reportSchema = z.strictObject({
  op: z.literal('report'),
  cell: nameSchema,
  dlPct: loadPctSchema.optional(),
  ulPct: loadPctSchema.optional(),
  metrics: metricsSchema.optional(),
  /** Left out, the load is that of this moment. Given, the report is acted on once, and only while it is fresh. */
  measuredAt: timeSchema.optional(),
  ...envelope,
});

/** Lets time pass: holds run out, and throttled rates come back. */
const tickSchema = z.strictObject({ op: z.literal('tick'), ...envelope });

/** An operator's own decision to drop a bearer. */
export const preemptSchema = z.strictObject({
  op: z.literal('preempt'),
  bearer: z.string().regex(/^\d{6,15}\/\d{1,2}$/, 'must be a bearer name, such as 001010000000001/6'),
  /** Names are reused, so this makes sure that it is still the bearer that the operator saw. */
  serial: z.int().optional(),
  reason: printableText(500).trim().min(1),
  by: printableText(256).optional(),
  ...envelope,
});

const CONTENT_ONLY = { op: true, session: true, at: true, expect: true } as const;

/** Undoes drops and throttles that the network did not carry out. */
const restoreSchema = z.strictObject({
  op: z.literal('restore'),
  session: idSchema,
  /** Needed where the session itself was dropped. */
  attach: attachSchema.omit(CONTENT_ONLY).optional(),
  flows: z.array(requestSchema.omit(CONTENT_ONLY)).default([]),
  defaultBearer: z.boolean().default(false),
  ...envelope,
});

/** One message from an RCAF: the congestion level that each of these sessions is in. It gives no load. */
const notifySchema = z.strictObject({
  op: z.literal('notify'),
  by: idSchema,
  levels: z.array(z.strictObject({ session: idSchema, level: z.int().min(0).max(31) })),
  /** For a level whose row has no rate of its own. */
  throttleKbps: rateKbpsSchema.min(1),
  maxDrops: z.int().min(0).default(0),
  ...envelope,
});

/** What happens in a network, as opposed to what the runtime and its operators add. */
export const trafficCommandSchema = z.discriminatedUnion('op', [
  attachSchema,
  requestSchema,
  modifySchema,
  releaseSchema,
  detachSchema,
  handoverSchema,
  reportSchema,
]);

export const commandSchema = z.discriminatedUnion('op', [
  ...trafficCommandSchema.options,
  tickSchema,
  preemptSchema,
  restoreSchema,
  notifySchema,
]);
export type Command = z.output<typeof commandSchema>;
export type CommandInput = z.input<typeof commandSchema>;
export type CommandOf<Op extends Command['op']> = Extract<Command, { op: Op }>;

/** A time without an offset is UTC, so that a scenario gives the same results on every machine. */
export function parseTime(iso: string): number {
  return Date.parse(/(Z|[+-]\d\d:\d\d)$/.test(iso) ? iso : `${iso}Z`);
}
