import { z } from 'zod';
import { idSchema } from '@/server/engine';
import { flowRulesSchema } from '@/server/flows';
import { seesImsis } from '@/server/services/accounts/privacy/imsi';
import { getFlowRules, rotateTokenKey, saveFlowRules } from '@/server/services/flows/rules';
import { searchPlanes } from '@/server/services/flows/search';
import { getPlane } from '@/server/services/flows/session';
import { summariseFlows } from '@/server/services/flows/summary';
import { tracePacket } from '@/server/services/flows/trace';
import { keyRotationSchema, planeSearchSchema, traceQuestionSchema } from '@/server/services/schemas/flows';
import { pageOf, pageQuery } from './fields';
import { flowsSummarySchema, planeSchema, planeSummarySchema, traceSchema } from './flow-answers';
import { route, type Route } from './route';

const sessionParams = z.object({ session: idSchema.describe('Its id, or for a viewer its sessionRef') });

export const flowRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/flows/rules',
    role: 'viewer',
    operationId: 'getFlowRules',
    summary: 'Read the flow policies, QoS maps, subscriber profiles and settings. PUT takes what is under "rules"',
    answer: z.object({ version: z.int(), rules: flowRulesSchema }),
    handle: (context) => getFlowRules(context),
  }),
  route({
    method: 'PUT',
    path: '/flows/rules',
    role: 'operator',
    operationId: 'putFlowRules',
    summary: 'Replace them. Live flows keep what they were granted',
    query: z.strictObject({
      baseVersion: z.coerce.number().int().min(0).optional().describe('Answer 409 unless this is the present version'),
    }),
    body: flowRulesSchema,
    answer: z.object({ version: z.int() }),
    handle: (context, { query, body }) => saveFlowRules(context, { ...query, rules: body }),
  }),
  route({
    method: 'GET',
    path: '/flows/summary',
    role: 'viewer',
    operationId: 'summariseFlows',
    summary: 'Count the flows by way and by fallback, and the signalling saved',
    answer: flowsSummarySchema,
    handle: (context) => summariseFlows(context),
  }),
  route({
    method: 'POST',
    path: '/flows/rotate-key',
    role: 'operator',
    operationId: 'rotateTokenKey',
    summary: 'Sign tokens with a new key from now on',
    body: keyRotationSchema,
    answer: flowsSummarySchema.pick({ keys: true }),
    handle: async (context, { body }) => {
      await rotateTokenKey(context, body);
      return { keys: (await summariseFlows(context)).keys };
    },
  }),
  route({
    method: 'GET',
    path: '/flows/sessions',
    role: 'viewer',
    operationId: 'listUserPlanes',
    summary: 'Page through the sessions that have filters or flow policy, oldest first',
    query: z.strictObject({
      ...planeSearchSchema.pick({ text: true, way: true }).shape,
      limit: pageQuery.limit,
      cursor: z.coerce.number().int().min(0).optional().describe('The nextCursor of the page before'),
    }),
    answer: pageOf(planeSummarySchema),
    handle: async (context, { query: { cursor, ...search } }) => {
      const { items, next } = await searchPlanes(context, { ...search, after: cursor });
      return { items, nextCursor: next === null ? null : String(next) };
    },
  }),
  route({
    method: 'GET',
    path: '/flows/sessions/{session}',
    role: 'viewer',
    operationId: 'getUserPlane',
    summary: "Read a session's filters, policy flows and latest packets",
    params: sessionParams,
    answer: planeSchema,
    // An id may hold an IMSI, so a viewer must not be able to try them.
    handle: (context, { params }) =>
      getPlane(context, seesImsis(context.actor) ? params : { sessionRef: params.session }),
  }),
  route({
    method: 'POST',
    path: '/flows/sessions/{session}/trace',
    role: 'operator',
    operationId: 'tracePacket',
    summary: 'Say step by step where a packet would go. Nothing changes',
    params: z.object({ session: idSchema }),
    body: traceQuestionSchema,
    answer: traceSchema,
    handle: (context, { params, body }) => tracePacket(context, params, body),
  }),
];
