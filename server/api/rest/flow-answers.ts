import { z } from 'zod';
import { accessSchema } from '@/server/engine';
import {
  componentsSchema,
  directionSchema,
  filterDirectionSchema,
  learningSettingsSchema,
  packetSchema,
} from '@/server/filters';
import {
  classifierSchema,
  endingSchema,
  flowReportSchema,
  grantSchema,
  totalsSchema,
  verdictSchema,
  waySchema,
} from '@/server/flows';

const time = z.number().describe('Milliseconds since 1970');

const headingSchema = z.object({
  sessionRef: z.string().describe('Names the session without its IMSI'),
  session: z.string(),
  ueRef: z.string(),
  ue: z.string(),
  cell: z.string(),
  access: accessSchema,
  apn: z.string().nullable(),
  ip: z.string().nullable(),
  connected: z.boolean().describe('Whether it is a data session, which flow policy applies to'),
});

export const planeSummarySchema = headingSchema.extend({
  filters: z.int(),
  learning: z.boolean(),
  policies: z.array(z.string()),
  fellBack: z.boolean(),
});

const filterSchema = z.object({
  bearer: z.int(),
  id: z.int(),
  precedence: z.int(),
  direction: filterDirectionSchema,
  origin: z.enum(['written', 'rx', 'learnt']),
  owner: z.string().optional().describe('The flow that it goes with'),
  components: componentsSchema,
  usedAt: time.optional(),
  merged: z.boolean().optional(),
});

const flowSchema = flowReportSchema.extend({
  serial: z.int(),
  grant: grantSchema,
  descriptors: z.array(componentsSchema).readonly(),
  since: time,
  bearerId: z.int().nullable(),
  ending: z.object({ cause: endingSchema, at: time }).nullable(),
  tokens: z
    .object({
      state: z.enum(['VALID', 'EXPIRED', 'RETIRED_KEY']),
      keyId: z.int(),
      expiresAt: time,
      downlinkShut: z.boolean(),
    })
    .nullable(),
  explanation: z.string(),
});

export const planeSchema = headingSchema.extend({
  connection: z
    .object({
      dataNetwork: z.string(),
      umbrella: z.object({ policy: z.string(), maxDlKbps: z.int(), maxUlKbps: z.int() }),
      used: z.object({ dlKbps: z.int(), ulKbps: z.int() }),
      grant: grantSchema,
      gateway: z.string(),
      profile: z.string(),
      preAuthorised: z.array(z.string()).readonly(),
      hears: z.array(z.string()).readonly(),
      dataSessions: z.array(headingSchema.extend({ gateway: z.string() })),
    })
    .nullable(),
  bearers: z.array(
    z.object({ id: z.int(), name: z.string(), qci: z.int(), learning: learningSettingsSchema.nullable() }),
  ),
  filters: z.array(filterSchema).readonly(),
  flows: z.array(flowSchema),
  ended: z.array(flowSchema),
  recent: z.array(
    z.object({
      at: time,
      direction: directionSchema,
      header: packetSchema.optional(),
      qfi: z.int().optional(),
      verdict: verdictSchema,
      bearerId: z.int().optional(),
      explanation: z.string(),
    }),
  ),
});

export const traceSchema = verdictSchema.extend({
  steps: z.array(
    z.object({
      by: classifierSchema,
      outcome: z.enum(['ABSENT', 'NO_MATCH', 'MATCH', 'REJECTED']),
      trials: z
        .array(z.object({ filter: filterSchema, failed: z.string().optional() }))
        .readonly()
        .optional(),
      explanation: z.string(),
    }),
  ),
  bearerId: z.int().nullable(),
  trigger: z.object({ policy: z.string(), way: waySchema, packetsToGo: z.int(), held: z.boolean() }).nullable(),
  explanation: z.string(),
});

export const flowsSummarySchema = z.object({
  live: z.object({
    sessions: z.int(),
    dataSessions: z.int(),
    filters: z.int(),
    learntFilters: z.int(),
    flows: z.int(),
    bestEffort: z.int(),
    byWay: totalsSchema.shape.byWay,
  }),
  totals: totalsSchema,
  keys: z.array(z.object({ id: z.int(), since: time })),
});
