import { z } from 'zod';
import { InputError } from '@/lib/input-error';
import {
  cancelImport,
  getImport,
  importFile,
  listImports,
  removeImport,
  type ImportView,
} from '@/server/services/measurements/imports';
import {
  describeOutcome,
  fileNameSchema,
  IMPORT_STATES,
  importIdSchema,
  ORIGINS,
} from '@/server/services/schemas/imports';
import { mappingSchema } from '@/server/services/schemas/mapping';
import { Failure } from '../failure';
import { pageOf, pageQuery } from './fields';
import { route, type Route } from './route';

const idSchema = z.coerce.number().pipe(importIdSchema);
const params = z.object({ id: idSchema });

const mappingQuery = z
  .string()
  .transform((text, check): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      check.addIssue('must be JSON, such as {"timeZone":"Europe/Madrid"}');
      return z.NEVER;
    }
  })
  .pipe(mappingSchema);

const importSchema = z.object({
  id: z.int(),
  name: z.string(),
  origin: z.enum(ORIGINS),
  author: z.string(),
  state: z.enum(IMPORT_STATES).describe('"refused" is a fault of the file, "failed" one of the server'),
  progress: z.number().describe('From 0 to 1'),
  message: z.string().nullable().describe('How it ended, in words'),
  createdAt: z.iso.datetime(),
  expiresAt: z.iso.datetime(),
  cells: z.int(),
  samples: z.int().describe('In the file. Each is added or already stored'),
  skipped: z.int(),
  maxDlPct: z.number(),
  from: z.iso.datetime().nullable(),
  to: z.iso.datetime().nullable(),
  added: z.int(),
  alreadyStored: z.int(),
  differing: z.int().describe('Of those already stored, how many the file disagrees with'),
  newCells: z.int(),
  mapping: mappingSchema,
  savedFrom: z.string().nullable().describe('The file whose saved mapping was used'),
  notes: z.array(z.string()).describe('What was assumed'),
  skippedRows: z.array(
    z.object({
      reason: z.string(),
      label: z.string(),
      count: z.int(),
      examples: z.array(z.object({ row: z.int(), text: z.string() })),
    }),
  ),
  questions: z.array(z.object({ field: z.string(), cause: z.string(), flag: z.string() })),
});
export type ImportAnswer = z.output<typeof importSchema>;

function answerOf({ reading, overlapsImport, ...view }: ImportView): ImportAnswer {
  const iso = (at: number): string => new Date(at).toISOString();
  return {
    ...view,
    message: view.state === 'done' ? describeOutcome(view) : view.message,
    createdAt: iso(view.createdAt),
    expiresAt: iso(view.expiresAt),
    cells: reading?.cells ?? 0,
    samples: reading?.samples ?? 0,
    skipped: reading?.skipped ?? 0,
    maxDlPct: reading?.maxDlPct ?? 0,
    from: reading?.from == null ? null : iso(reading.from),
    to: reading?.to == null ? null : iso(reading.to),
    mapping: reading?.mapping ?? {},
    savedFrom: reading?.savedFrom ?? null,
    notes: [...(reading?.notes ?? [])],
    skippedRows: reading?.skippedRows.map((rows) => ({ ...rows, examples: [...rows.examples] })) ?? [],
    questions: reading?.questions.map(({ field, cause, flag }) => ({ field, cause, flag })) ?? [],
  };
}

function requireDone({ state, message, reading }: ImportView): void {
  const faults = reading?.questions.map(({ field, cause, choices }) => {
    const offered = choices.slice(0, 4).map(({ patch }) => JSON.stringify(patch));
    return { field: `mapping.${field}`, message: offered.length > 0 ? `${cause} Give ${offered.join(' or ')}` : cause };
  });
  if (state === 'refused') throw new InputError(message ?? 'The file was refused.', faults);
  if (state === 'cancelled') throw new Failure(409, 'The import was cancelled, and nothing was stored.');
  if (state !== 'done') throw new Failure(503, message ?? 'The import was interrupted. It is safe to send it again.');
}

export const importRoutes: Route[] = [
  route({
    method: 'POST',
    path: '/imports',
    role: 'operator',
    operationId: 'importFile',
    summary: 'Import a file of measurements: all that is new in it, or nothing',
    query: z.strictObject({
      name: fileNameSchema.describe("The file's name. It names the cell of a file that has no cell column"),
      mapping: mappingQuery.optional().describe('How to read it, as JSON. What is left out is worked out'),
      wait: z.stringbool().default(true).describe('With false, the answer comes once the file has arrived'),
    }),
    upload: true,
    answer: importSchema,
    handle: async (context, { query: { name, mapping, wait }, upload }) => {
      const job = await importFile(context, { name, mapping, bytes: upload() });
      if (wait) await job.ended;
      const view = await getImport(context, job.id);
      if (wait) requireDone(view);
      return answerOf(view);
    },
  }),
  route({
    method: 'GET',
    path: '/imports',
    role: 'viewer',
    operationId: 'listImports',
    summary: 'List the imports, newest first',
    query: z.strictObject({ ...pageQuery, cursor: idSchema.optional().describe('The nextCursor of the page before') }),
    answer: pageOf(importSchema),
    handle: async (context, { query: { cursor, limit } }) => {
      const { items, next } = await listImports(context, { before: cursor, limit });
      return { items: items.map(answerOf), nextCursor: next === null ? null : String(next) };
    },
  }),
  route({
    method: 'GET',
    path: '/imports/{id}',
    role: 'viewer',
    operationId: 'getImport',
    summary: "An import's progress or result",
    params,
    answer: importSchema,
    handle: async (context, input) => answerOf(await getImport(context, input.params.id)),
  }),
  route({
    method: 'POST',
    path: '/imports/{id}/cancel',
    role: 'operator',
    operationId: 'cancelImport',
    summary: 'Stop an import. One that has ended stays as it is',
    params,
    answer: importSchema,
    handle: async (context, input) => answerOf(await cancelImport(context, input.params.id)),
  }),
  route({
    method: 'DELETE',
    path: '/imports/{id}',
    role: 'operator',
    operationId: 'removeImport',
    summary: 'Remove an import with the samples that it added. Its cells stay',
    params,
    answer: z.object({ id: z.int() }),
    handle: async (context, input) => {
      await removeImport(context, input.params.id);
      return input.params;
    },
  }),
];
