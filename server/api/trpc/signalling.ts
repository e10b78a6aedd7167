import { z } from 'zod';
import { actionStatusSchema, diameterChangeSchema, INTERFACES } from '@/server/services/schemas/diameter';
import { ueRefSchema } from '@/server/services/schemas/subscribers';
import { actionsForDecisions, countActions, listActions } from '@/server/services/signalling/actions';
import { exportCapture, getMessage, listMessages } from '@/server/diameter/desk/messages';
import { getSettings, getStatus } from '@/server/diameter/desk/status';
import { administrator, operator, router, viewer } from './base';

const idSchema = z.int().min(0);
const limit = z.int().min(1).max(200);
const filterSchema = z.object({
  ueRef: ueRefSchema.optional(),
  interface: z.enum(INTERFACES).optional(),
  errorsOnly: z.boolean().optional(),
});

export const signallingRouter = router({
  status: viewer.query(({ ctx }) => getStatus(ctx)),
  messages: viewer
    .input(filterSchema.extend({ limit }))
    .query(({ ctx, input }) => listMessages(ctx, input, input.limit)),
  message: viewer.input(z.object({ id: idSchema })).query(({ ctx, input }) => getMessage(ctx, input.id)),
  capture: operator.input(filterSchema).query(({ ctx, input }) => exportCapture(ctx, input)),
  actions: viewer
    .input(z.object({ ueRef: ueRefSchema.optional(), status: actionStatusSchema.optional(), limit }))
    .query(({ ctx, input }) => listActions(ctx, input)),
  actionCounts: viewer.query(({ ctx }) => countActions(ctx)),
  actionsForDecisions: viewer
    .input(z.object({ ids: z.array(idSchema).max(200) }))
    .query(({ ctx, input }) => actionsForDecisions(ctx, input.ids)),
  settings: administrator.query(({ ctx }) => getSettings(ctx)),
  change: administrator
    .input(diameterChangeSchema)
    .mutation(({ ctx, input }) => ctx.signalling.change(ctx.actor, input)),
});
