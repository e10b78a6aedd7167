import { z } from 'zod';
import { InputError } from '@/lib/input-error';
import { reportAnswer, reportAnswerSchema } from '@/server/services/captures/answer';
import {
  cancelCapture,
  getCapture,
  listCaptures,
  removeCapture,
  startCapture,
  type CaptureState,
} from '@/server/services/captures/captures';
import { findUeReports } from '@/server/services/captures/store';
import type { Context } from '@/server/services/context';
import { captureIdSchema, captureQuerySchema, settingsOf } from '@/server/services/schemas/captures';
import { fileNameSchema } from '@/server/services/schemas/imports';
import { Failure } from '../failure';
import { route, type Route } from './route';

const params = z.object({ id: captureIdSchema });

const captureSchema = z.object({
  id: z.string(),
  link: z.string().describe('Its page in the console'),
  state: z.enum(['waiting', 'running', 'done', 'failed', 'cancelled']),
  progress: z.number().describe('From 0 to 1'),
  message: z.string().optional().describe('Why it failed'),
  name: z.string().optional().describe('This and the rest come once it is done'),
  ...reportAnswerSchema.partial().shape,
});

const listingSchema = z.object({
  id: z.string(),
  name: z.string(),
  author: z.string(),
  createdAt: z.iso.datetime(),
  ues: z.int(),
  uplinkPackets: z.int(),
  downlinkPackets: z.int(),
  downlinkMatched: z.int(),
});

async function answerOf(context: Context, id: string, found: CaptureState): Promise<z.output<typeof captureSchema>> {
  const head = { id, link: `${context.consoleUrl}/flows/captures/${id}`, state: found.state };
  if (found.state === 'failed') return { ...head, progress: 0, message: found.message };
  if (found.state !== 'done') return { ...head, progress: found.state === 'running' ? found.progress : 0 };
  const { name, facts } = found.capture;
  return { ...head, progress: 1, name, ...reportAnswer({ ...facts, ues: await findUeReports(context.db, id) }) };
}

export const captureRoutes: Route[] = [
  route({
    method: 'POST',
    path: '/captures',
    role: 'operator',
    operationId: 'readCapture',
    summary: "Learn each UE's filters from a pcap or pcapng file. The result is stored, and the file is not",
    query: captureQuerySchema.extend({
      name: fileNameSchema.default('capture').describe('What to call it'),
      wait: z.stringbool().default(true).describe('With false, the answer comes once the file has arrived'),
    }),
    upload: true,
    answer: captureSchema,
    handle: async (context, { query: { name, wait, ...query }, upload }) => {
      const { id, ended } = await startCapture(context, name, settingsOf(query), upload());
      const fault = wait ? await ended : undefined;
      if (fault !== undefined) throw new InputError(fault);
      const found = await getCapture(context, id);
      if (wait && found.state === 'cancelled') throw new Failure(409, 'It was cancelled, and nothing was stored.');
      if (wait && found.state === 'failed') throw new Failure(503, found.message);
      return answerOf(context, id, found);
    },
  }),
  route({
    method: 'GET',
    path: '/captures',
    role: 'viewer',
    operationId: 'listCaptures',
    summary: 'List the stored results, newest first',
    answer: z.object({ items: z.array(listingSchema) }),
    handle: async (context) => ({
      items: (await listCaptures(context)).stored.map(({ id, name, author, createdAt, totals }) => ({
        id,
        name,
        author,
        createdAt: new Date(createdAt).toISOString(),
        ...totals,
      })),
    }),
  }),
  route({
    method: 'GET',
    path: '/captures/{id}',
    role: 'viewer',
    operationId: 'getCapture',
    summary: "A capture's progress or result",
    params,
    answer: captureSchema,
    handle: async (context, { params: { id } }) => answerOf(context, id, await getCapture(context, id)),
  }),
  route({
    method: 'POST',
    path: '/captures/{id}/cancel',
    role: 'operator',
    operationId: 'cancelCapture',
    summary: 'Stop reading a capture. One that has ended stays as it is',
    params,
    answer: captureSchema,
    handle: async (context, { params: { id } }) => answerOf(context, id, await cancelCapture(context, id)),
  }),
  route({
    method: 'DELETE',
    path: '/captures/{id}',
    role: 'operator',
    operationId: 'removeCapture',
    summary: "Remove a capture's result",
    params,
    answer: z.object({ id: z.string() }),
    handle: async (context, input) => {
      await removeCapture(context, input.params.id);
      return input.params;
    },
  }),
];
