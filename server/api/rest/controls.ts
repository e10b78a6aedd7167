import { z } from 'zod';
import { outcomeSchema } from '@/server/engine';
import type { Context } from '@/server/services/context';
import { changeControls, getControls, resumeShedding } from '@/server/services/controls';
import { preemptBearer } from '@/server/services/preemption';
import { controlsChangeSchema, preemptionSchema } from '@/server/services/schemas/controls';
import { route, type Route } from './route';

const statusSchema = z.object({
  observeAll: z.boolean(),
  maxDropsPerMinute: z.int().nullable(),
  dropsInLastMinute: z.int(),
  brakingSince: z.iso.datetime().nullable().describe('Null unless the brake has stopped shedding'),
});

async function statusOf(context: Context): Promise<z.output<typeof statusSchema>> {
  const { brake, ...rest } = await getControls(context);
  return { ...rest, brakingSince: brake && new Date(brake.engagedAt).toISOString() };
}

export const controlRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/controls',
    role: 'viewer',
    operationId: 'getControls',
    summary: 'Read the switches over the whole network, and the state of the brake',
    answer: statusSchema,
    handle: statusOf,
  }),
  route({
    method: 'PUT',
    path: '/controls',
    role: 'operator',
    operationId: 'changeControls',
    summary: 'Put the whole network in observe, or set the brake. What is left out stays as it is',
    body: controlsChangeSchema,
    answer: statusSchema,
    handle: (context, { body }) => changeControls(context, body).then(() => statusOf(context)),
  }),
  route({
    method: 'POST',
    path: '/controls/release-brake',
    role: 'operator',
    operationId: 'releaseBrake',
    summary: 'Let shedding go on after the brake has stopped it',
    answer: statusSchema,
    handle: (context) => resumeShedding(context).then(() => statusOf(context)),
  }),
  route({
    method: 'POST',
    path: '/preemptions',
    role: 'operator',
    operationId: 'preemptBearer',
    summary: 'Drop a vulnerable bearer by hand, with a reason',
    body: preemptionSchema,
    answer: outcomeSchema.pick({ dropped: true }),
    handle: (context, { body }) => preemptBearer(context, body),
  }),
];
