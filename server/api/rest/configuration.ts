import { z } from 'zod';
import { cellListSchema, cellSchema, nameSchema, policySchema } from '@/server/engine';
import { deleteCell, listCellConfigs, putCells } from '@/server/services/cells';
import { getPolicy, listPolicies, savePolicy } from '@/server/services/policies';
import { policySaveSchema, versionSchema } from '@/server/services/schemas/policies';
import { route, type Route } from './route';

const MAX_CELLS_PER_CALL = 20_000;
const policyRefSchema = z.object({ name: z.string(), version: z.int() });
const policyName = z.object({ name: nameSchema });

export const configurationRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/policies',
    operationId: 'listPolicies',
    summary: 'List the policies, each with its active version and number of cells',
    answer: z.array(policyRefSchema.extend({ cells: z.int() })),
    handle: (context) => listPolicies(context),
  }),
  route({
    method: 'GET',
    path: '/policies/{name}',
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
    path: '/cells',
    operationId: 'listCells',
    summary: 'List the cells, in the form that PUT takes',
    answer: z.array(cellSchema),
    handle: (context) => listCellConfigs(context),
  }),
  route({
    method: 'PUT',
    path: '/cells',
    operationId: 'putCells',
    summary: 'Create or update each cell: all of them, or none',
    body: cellListSchema.max(MAX_CELLS_PER_CALL),
    answer: z.object({ cells: z.int().describe('How many were stored') }),
    handle: async (context, { body }) => {
      await putCells(context, body);
      return { cells: body.length };
    },
  }),
  route({
    method: 'DELETE',
    path: '/cells/{id}',
    operationId: 'deleteCell',
    summary: 'Remove a cell. Its history stays until it expires',
    params: z.object({ id: nameSchema }),
    query: z.strictObject({
      endSessions: z.stringbool().default(false).describe('Without it, a cell with live sessions answers 409'),
    }),
    answer: z.object({ id: z.string() }),
    handle: async (context, { params, query }) => {
      await deleteCell(context, params.id, query);
      return params;
    },
  }),
];
