import { z } from 'zod';
import { nameSchema } from '@/server/engine';
import { feedSchema } from '@/server/services/schemas/feeds';
import { administrator, router, viewer } from './base';

export const feedsRouter = router({
  list: viewer.query(({ ctx }) => ctx.feeds.list(ctx.actor)),
  save: administrator
    .input(feedSchema.extend({ name: nameSchema, mustBeNew: z.boolean() }))
    .mutation(({ ctx, input }) => ctx.feeds.save(ctx.actor, input.name, input, input)),
  remove: administrator
    .input(z.object({ name: nameSchema }))
    .mutation(({ ctx, input }) => ctx.feeds.remove(ctx.actor, input.name)),
  trial: administrator
    .input(feedSchema.extend({ name: nameSchema.optional() }))
    .mutation(({ ctx, input }) => ctx.feeds.trial(input.name, input)),
});
