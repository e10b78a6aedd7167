import { z } from 'zod';
import {
  bearerViewSchema,
  dropCauseSchema,
  imsiSchema,
  nameSchema,
  outcomeSchema,
  printableText,
} from '@/server/engine';
import { planeOutcomeSchema, postedCommandSchema } from '@/server/flows';
import { submitCommands, submitCommandsOnce } from '@/server/services/commands';
import { pageDecisions } from '@/server/services/history/decisions';
import { pageBearers } from '@/server/services/network/bearers';
import { pageOf, pageQuery, timeQuery } from './fields';
import { route, type Route } from './route';

const MAX_COMMANDS_PER_CALL = 10_000;
const scopeQuery = { cell: nameSchema.optional(), ue: imsiSchema.optional() };

const resultSchema = outcomeSchema.extend({
  ...planeOutcomeSchema.shape,
  learning: z.array(z.unknown()).optional().describe('What was learnt from a packet, or from each reported filter'),
  faults: z
    .array(z.object({ field: z.string(), message: z.string() }))
    .readonly()
    .optional(),
  explanation: z.string().optional().describe('A refusal, a notable admission or a missed target, in words'),
  decisions: z.array(z.unknown()).describe('Each drop, refusal and notable admission, with the facts behind it'),
  assessment: z.unknown().optional().describe('For a report: the load that it found, and how far shedding got'),
});

const dropSchema = z.object({
  id: z.int(),
  bearer: z.string(),
  cause: dropCauseSchema,
  at: z.iso.datetime(),
  cell: z.string(),
  ue: z.string(),
  qci: z.int(),
  service: z.string(),
  arp: bearerViewSchema.shape.arp,
  dlKbps: z.int(),
  ulKbps: z.int(),
  policy: z.object({ name: z.string(), version: z.int() }),
  explanation: z.string(),
  facts: z.unknown().describe('What the explanation is made from; its fields depend on the cause'),
});

export const trafficRoutes: Route[] = [
  route({
    method: 'POST',
    path: '/commands',
    role: 'operator',
    operationId: 'submitCommands',
    summary: 'Apply commands in order. The answer comes once they are stored; a refusal is a result, not an error',
    headers: z.object({
      'Idempotency-Key': printableText(255).min(1).optional().describe('A repeat within a day gets the first answer'),
    }),
    body: z.array(postedCommandSchema).max(MAX_COMMANDS_PER_CALL),
    answer: z.array(resultSchema),
    handle: (context, { headers: { 'Idempotency-Key': key }, body }) =>
      key === undefined ? submitCommands(context, body) : submitCommandsOnce(context, body, key),
  }),
  route({
    method: 'GET',
    path: '/bearers',
    role: 'viewer',
    operationId: 'listBearers',
    summary: 'Page through the live bearers, by IMSI and bearer id',
    query: z.strictObject({ ...scopeQuery, ...pageQuery }),
    answer: pageOf(bearerViewSchema),
    handle: (context, { query }) => pageBearers(context, query),
  }),
  route({
    method: 'GET',
    path: '/drops',
    role: 'viewer',
    operationId: 'listDrops',
    summary: 'Page through the dropped bearers, oldest first',
    query: z.strictObject({
      ...scopeQuery,
      from: timeQuery.optional().describe('ISO 8601, included'),
      to: timeQuery.optional().describe('ISO 8601, not included'),
      ...pageQuery,
    }),
    answer: pageOf(dropSchema),
    handle: async (context, { query: { limit, cursor, ...filter } }) => {
      const page = await pageDecisions(context, { ...filter, kinds: ['DROP'] }, { order: 'oldest', cursor, limit });
      const items = page.items.flatMap((decision) => {
        if (decision.kind !== 'DROP') return [];
        const { id, cell, policy, explanation, facts } = decision;
        const { bearer, ue, qci, service, arp, dlKbps, ulKbps } = decision.subject;
        const at = new Date(decision.at).toISOString();
        const what = { ue, qci, service, arp, dlKbps, ulKbps };
        return [{ id, bearer: bearer ?? '', cause: facts.cause, at, cell, ...what, policy, explanation, facts }];
      });
      return { items, nextCursor: page.nextCursor };
    },
  }),
];
