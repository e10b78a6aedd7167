import { z } from 'zod';
import { nameSchema } from '@/server/engine';
import { acknowledgeAlarms, shelveAlarms, unshelveAlarms } from '@/server/services/alarms/handling';
import { pageAlarms } from '@/server/services/alarms/listing';
import {
  alarmFilterSchema,
  alarmIdsSchema,
  publishedAlarmSchema,
  receiverSchema,
  receiverStatusSchema,
  shelvingSchema,
  testOutcomeSchema,
} from '@/server/services/schemas/alarms';
import { pageOf, pageQuery } from './fields';
import { route, type Route } from './route';

const handledSchema = z.object({
  changed: z.array(z.int()).describe('Leaves out alarms that have cleared, or that needed no change'),
});
const receiverParams = z.object({ name: nameSchema });

export const alarmRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/alarms',
    role: 'viewer',
    operationId: 'listAlarms',
    summary: 'Page through the alarms, newest first',
    query: z.strictObject({ ...alarmFilterSchema.shape, ...pageQuery }),
    answer: pageOf(publishedAlarmSchema),
    handle: (context, { query }) => pageAlarms(context, query),
  }),
  route({
    method: 'POST',
    path: '/alarms/acknowledge',
    role: 'operator',
    operationId: 'acknowledgeAlarms',
    summary: 'Acknowledge alarms',
    body: alarmIdsSchema,
    answer: handledSchema,
    handle: (context, { body }) => acknowledgeAlarms(context, body.ids),
  }),
  route({
    method: 'POST',
    path: '/alarms/shelve',
    role: 'operator',
    operationId: 'shelveAlarms',
    summary: 'Set alarms aside for a time',
    body: shelvingSchema,
    answer: handledSchema,
    handle: (context, { body }) => shelveAlarms(context, body),
  }),
  route({
    method: 'POST',
    path: '/alarms/unshelve',
    role: 'operator',
    operationId: 'unshelveAlarms',
    summary: 'Bring shelved alarms back early',
    body: alarmIdsSchema,
    answer: handledSchema,
    handle: (context, { body }) => unshelveAlarms(context, body.ids),
  }),
  route({
    method: 'GET',
    path: '/alarm-receivers',
    role: 'administrator',
    operationId: 'listAlarmReceivers',
    summary: 'List the receivers of alarms, with the state of each',
    answer: z.array(receiverStatusSchema),
    handle: ({ alarms }) => alarms.receivers.list(),
  }),
  route({
    method: 'PUT',
    path: '/alarm-receivers/{name}',
    role: 'administrator',
    operationId: 'putAlarmReceiver',
    summary: 'Create or update a receiver of alarms',
    params: receiverParams,
    body: receiverSchema,
    answer: receiverStatusSchema,
    handle: ({ alarms, actor }, { params, body }) => alarms.receivers.save(actor, params.name, body),
  }),
  route({
    method: 'DELETE',
    path: '/alarm-receivers/{name}',
    role: 'administrator',
    operationId: 'deleteAlarmReceiver',
    summary: 'Remove a receiver of alarms, with its backlog',
    params: receiverParams,
    answer: receiverParams,
    handle: async ({ alarms, actor }, { params }) => {
      await alarms.receivers.remove(actor, params.name);
      return params;
    },
  }),
  route({
    method: 'POST',
    path: '/alarm-receivers/{name}/test',
    role: 'administrator',
    operationId: 'testAlarmReceiver',
    summary: 'Send a receiver a test, and say whether it took it',
    params: receiverParams,
    answer: testOutcomeSchema,
    handle: ({ alarms }, { params }) => alarms.receivers.test(params.name),
  }),
];
