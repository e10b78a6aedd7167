import { z } from 'zod';
import { cellListSchema, nameSchema } from '@/server/engine';
import { importCellList } from '@/server/services/cell-list/import';
import { deleteCell, listCellConfigs, putCells } from '@/server/services/cells';
import {
  cellImportOptionsSchema,
  cellImportSchema,
  MAX_LISTED_CELLS,
  storedCellSchema,
} from '@/server/services/schemas/cell-list';
import { route, type Route } from './route';

export const cellRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/cells',
    role: 'viewer',
    operationId: 'listCells',
    summary: 'List the cells, in the form that PUT takes',
    answer: z.array(storedCellSchema),
    handle: (context) => listCellConfigs(context),
  }),
  route({
    method: 'PUT',
    path: '/cells',
    role: 'operator',
    operationId: 'putCells',
    summary: 'Create or update each cell: all of them, or none',
    body: cellListSchema.max(MAX_LISTED_CELLS),
    answer: z.object({ cells: z.int().describe('How many were stored') }),
    handle: async (context, { body }) => {
      await putCells(context, body);
      return { cells: body.length };
    },
  }),
  route({
    method: 'POST',
    path: '/cells/import',
    role: 'operator',
    operationId: 'importCells',
    summary: 'Create or update the cells of a list (CSV, TSV or XLSX): all of them, or none',
    query: cellImportOptionsSchema.extend({
      dryRun: z.stringbool().default(false).describe('Say what would change, and store nothing'),
    }),
    file: [
      'text/csv',
      'text/tab-separated-values',
      'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    ],
    answer: cellImportSchema,
    handle: (context, { query, file }) => importCellList(context, file, query),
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
