import { z } from 'zod';
import { cellSchema, nameSchema, printableText } from '@/server/engine';
import { importCellList } from '@/server/services/cell-list/import';
import { deleteCell, saveCell } from '@/server/services/cells';
import { listCellChanges } from '@/server/services/network/cell-changes';
import { getCell, getLineup } from '@/server/services/network/cell-detail';
import { listCells } from '@/server/services/network/cell-summary';
import { cellImportOptionsSchema } from '@/server/services/schemas/cell-list';
import { operator, router, viewer } from './base';

const cellIdSchema = z.object({ cell: nameSchema });

export const cellsRouter = router({
  list: viewer.query(({ ctx }) => listCells(ctx)),
  changes: viewer
    .input(z.object({ cursor: printableText(64).optional() }))
    .query(({ ctx, input }) => listCellChanges(ctx, input.cursor)),
  get: viewer.input(cellIdSchema).query(({ ctx, input }) => getCell(ctx, input.cell)),
  lineup: viewer
    .input(
      cellIdSchema.extend({
        level: z.int().optional(),
        orHigher: z.boolean().default(false),
        offset: z.int().min(0),
        limit: z.int().min(1).max(200),
      }),
    )
    .query(({ ctx, input }) => getLineup(ctx, input)),
  add: operator.input(cellSchema).mutation(({ ctx, input }) => saveCell(ctx, input, 'add')),
  edit: operator.input(cellSchema).mutation(({ ctx, input }) => saveCell(ctx, input, 'edit')),
  import: operator
    .input(cellImportOptionsSchema.extend({ base64: z.string(), dryRun: z.boolean() }))
    .mutation(({ ctx, input }) => importCellList(ctx, Buffer.from(input.base64, 'base64'), input)),
  remove: operator
    .input(cellIdSchema.extend({ endSessions: z.boolean() }))
    .mutation(({ ctx, input }) => deleteCell(ctx, input.cell, input)),
});
