import { z } from 'zod';
import { nameSchema, policySchema } from '@/server/engine';
import { getPolicy, listPolicies, savePolicy } from '@/server/services/policies/versions';
import { policySaveSchema, versionSchema } from '@/server/services/schemas/policies';
import { route, type Route } from './route';

const policyRefSchema = z.object({ name: z.string(), version: z.int() });
const policyName = z.object({ name: nameSchema });

export const policyRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/policies',
    role: 'viewer',
    operationId: 'listPolicies',
    summary: 'List the policies, each with its active version and number of cells',
    answer: z.array(policyRefSchema.extend({ cells: z.int() })),
    handle: (context) => listPolicies(context),
  }),
  route({
    method: 'GET',
    path: '/policies/{name}',
    role: 'viewer',
    operationId: 'getPolicy',
    summary: 'Read a policy, in the form that PUT takes',
    params: policyName,
    query: z.strictObject({
      version: z.coerce.number().int().pipe(versionSchema).optional().describe('Left out, the active version'),
    }),
    answer: policySchema,
    handle: async (context, { params, query }) => (await getPolicy(context, params.name, query.version)).policy,
  }),
  route({
    method: 'PUT',
    path: '/policies/{name}',
    role: 'operator',
    operationId: 'putPolicy',
    summary: 'Store a policy as a new version and activate it',
    params: policyName,
    query: z.strictObject({
      note: policySaveSchema.shape.note,
      baseVersion: z.coerce.number().int().min(0).optional().describe('Answer 409 unless this is the active version'),
    }),
    body: policySchema,
    answer: policyRefSchema,
    handle: (context, { params, query, body }) => savePolicy(context, { ...params, ...query, policy: body }),
  }),
];
