import { z } from 'zod';
import { nameSchema, policySchema } from '@/server/engine';
import { readPolicyFile } from '@/server/services/policies/import';
import { previewPolicy, warningsFor } from '@/server/services/policies/preview';
import { getPolicy, listPolicies, savePolicy } from '@/server/services/policies/versions';
import { policySaveSchema, policyWarningSchema, versionSchema } from '@/server/services/schemas/policies';
import { changeSentence, describeChanges } from '@/server/services/schemas/policy-changes';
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
  route({
    method: 'GET',
    path: '/policies/{name}/warnings',
    role: 'viewer',
    operationId: 'listPolicyWarnings',
    summary: "Lint a policy's active version against its cells' live bearers",
    params: policyName,
    answer: z.array(policyWarningSchema),
    handle: (context, { params }) => warningsFor(context, params.name),
  }),
  route({
    method: 'POST',
    path: '/policies/{name}/check',
    role: 'operator',
    operationId: 'checkPolicy',
    summary: 'Say what putting this policy would change, and what the linter finds in it. Nothing is stored',
    params: policyName,
    body: policySchema,
    answer: z.object({
      baseVersion: z.int().describe('The active version, which it was compared with'),
      changes: z.array(z.string()),
      warnings: z.array(policyWarningSchema),
      stranded: z.string().nullable().describe('Why PUT would refuse it, if live bearers would lose their QCI'),
    }),
    handle: async (context, { params: { name }, body }) => {
      const { activeVersion, warnings, stranded } = await previewPolicy(context, name, body);
      const active = await getPolicy(context, name, activeVersion);
      return {
        baseVersion: activeVersion,
        changes: describeChanges(active.policy, body).map(changeSentence),
        warnings,
        stranded,
      };
    },
  }),
  route({
    method: 'POST',
    path: '/policies/{name}/import',
    role: 'operator',
    operationId: 'importPolicy',
    summary:
      'Lay a table (CSV) or a policy (JSON) over the active version, in the form that PUT takes. Nothing is stored',
    params: policyName,
    file: ['text/csv', 'application/json'],
    answer: policySchema,
    handle: async (context, { params, file }) => ({
      ...(await getPolicy(context, params.name)).policy,
      ...readPolicyFile(file),
    }),
  }),
];
