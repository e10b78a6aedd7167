import { z } from 'zod';
import { nameSchema, printableText } from '@/server/engine';
import { countHarm, getAlarm, getAlarmLoad, getAlarmRecord, pageHarm } from '@/server/services/alarms/detail';
import { acknowledgeAlarms, shelveAlarms, unshelveAlarms } from '@/server/services/alarms/handling';
import { countAlarms, listAlarms } from '@/server/services/alarms/listing';
import {
  alarmFilterSchema,
  alarmIdSchema,
  alarmIdsSchema,
  receiverSchema,
  shelvingSchema,
} from '@/server/services/schemas/alarms';
import { decisionKindSchema } from '@/server/services/schemas/history';
import { administrator, operator, router, sharedViewer, viewer } from './base';

const oneAlarm = z.object({ id: alarmIdSchema });
const oneReceiver = z.object({ name: nameSchema });

const receiversRouter = router({
  list: administrator.query(({ ctx }) => ctx.alarms.receivers.list()),
  save: administrator
    .input(receiverSchema.safeExtend({ name: nameSchema, mustBeNew: z.boolean() }))
    .mutation(({ ctx, input }) => ctx.alarms.receivers.save(ctx.actor, input.name, input, input)),
  remove: administrator
    .input(oneReceiver)
    .mutation(({ ctx, input }) => ctx.alarms.receivers.remove(ctx.actor, input.name)),
  test: administrator.input(oneReceiver).mutation(({ ctx, input }) => ctx.alarms.receivers.test(input.name)),
});

export const alarmsRouter = router({
  list: sharedViewer
    .input(
      alarmFilterSchema.extend({ offset: z.int32().min(0).default(0), limit: z.int().min(1).max(200).default(50) }),
    )
    .query(({ ctx, input }) => listAlarms(ctx, input)),
  counts: sharedViewer.query(({ ctx }) => countAlarms(ctx)),
  get: viewer.input(oneAlarm).query(({ ctx, input }) => getAlarm(ctx, input.id)),
  record: viewer.input(oneAlarm).query(({ ctx, input }) => getAlarmRecord(ctx, input.id)),
  load: sharedViewer.input(oneAlarm).query(({ ctx, input }) => getAlarmLoad(ctx, input.id)),
  harm: sharedViewer.input(oneAlarm).query(({ ctx, input }) => countHarm(ctx, input.id)),
  decisions: viewer
    .input(
      oneAlarm.extend({
        kind: decisionKindSchema.optional(),
        order: z.enum(['oldest', 'newest']),
        cursor: printableText(64).optional(),
        limit: z.int().min(1).max(1_000),
      }),
    )
    .query(({ ctx, input }) => pageHarm(ctx, input)),
  acknowledge: operator.input(alarmIdsSchema).mutation(({ ctx, input }) => acknowledgeAlarms(ctx, input.ids)),
  shelve: operator.input(shelvingSchema).mutation(({ ctx, input }) => shelveAlarms(ctx, input)),
  unshelve: operator.input(alarmIdsSchema).mutation(({ ctx, input }) => unshelveAlarms(ctx, input.ids)),
  receivers: receiversRouter,
});
