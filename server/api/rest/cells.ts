import { z } from 'zod';
import { cellFieldsSchema, cellListSchema, nameSchema } from '@/server/engine';
import { deleteCell, listCellConfigs, putCells } from '@/server/services/cells';
import { route, type Route } from './route';

const MAX_CELLS_PER_CALL = 20_000;

export const cellRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/cells',
    role: 'viewer',
    operationId: 'listCells',
    summary: 'List the cells, in the form that PUT takes',
    answer: z.array(cellFieldsSchema.required({ dlKbps: true, ulKbps: true, gbrDlKbps: true, gbrUlKbps: true })),
    handle: (context) => listCellConfigs(context),
  }),
  route({
    method: 'PUT',
    path: '/cells',
    role: 'operator',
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
    role: 'operator',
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
