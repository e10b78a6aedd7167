import { z } from 'zod';
import { printableText } from '@/server/engine';
import {
  cancelImport,
  cellsOfImport,
  getImport,
  latestImport,
  listImports,
  removeImport,
} from '@/server/services/measurements/imports';
import {
  deleteSavedMapping,
  examineUpload,
  importUpload,
  listSavedMappings,
  openHeldFile,
  viewFolder,
  viewUpload,
} from '@/server/services/measurements/imports-preview';
import { importIdSchema } from '@/server/services/schemas/imports';
import { mappingSchema } from '@/server/services/schemas/mapping';
import { operator, router, viewer } from './base';

const anImport = z.object({ id: importIdSchema });
const anUpload = z.object({ id: z.uuid() });

export const importsRouter = router({
  list: viewer
    .input(z.object({ before: importIdSchema.optional(), limit: z.int().min(1).max(200).default(20) }).prefault({}))
    .query(({ ctx, input }) => listImports(ctx, input)),
  get: viewer.input(anImport).query(({ ctx, input }) => getImport(ctx, input.id)),
  latest: viewer.query(({ ctx }) => latestImport(ctx)),
  cells: viewer
    .input(anImport.extend({ search: z.string().max(200).default('') }))
    .query(({ ctx, input }) => cellsOfImport(ctx, input)),
  cancel: operator.input(anImport).mutation(({ ctx, input }) => cancelImport(ctx, input.id)),
  remove: operator.input(anImport).mutation(({ ctx, input }) => removeImport(ctx, input.id)),

  // The file itself comes by POST /api/uploads.
  upload: router({
    get: operator.input(anUpload).query(({ ctx, input }) => viewUpload(ctx, input.id)),
    examine: operator
      .input(anUpload.extend({ mapping: mappingSchema }))
      .mutation(({ ctx, input }) => examineUpload(ctx, input.id, input.mapping)),
    import: operator
      .input(anUpload.extend({ save: z.boolean() }))
      .mutation(({ ctx, input }) => importUpload(ctx, input.id, input)),
    discard: operator.input(anUpload).mutation(({ ctx, input }) => ctx.imports.upload(input.id)?.discard()),
  }),

  mappings: router({
    list: viewer.query(({ ctx }) => listSavedMappings(ctx)),
    delete: operator
      .input(z.object({ fingerprint: printableText(256) }))
      .mutation(({ ctx, input }) => deleteSavedMapping(ctx, input.fingerprint)),
  }),

  folder: router({
    get: viewer.query(({ ctx }) => viewFolder(ctx)),
    open: operator
      .input(z.object({ path: z.string().refine((path) => !path.includes('\0'), 'must be a path') }))
      .mutation(({ ctx, input }) => openHeldFile(ctx, input.path)),
  }),
});
