import { z } from 'zod';
import { listQcis } from '@/server/services/network/census';
import { getSubscriber } from '@/server/services/network/subscriber';
import { searchSubscribers } from '@/server/services/network/subscriber-search';
import { subscriberSearchSchema, ueRefSchema } from '@/server/services/schemas/subscribers';
import { procedure, router } from './base';

export const subscribersRouter = router({
  qcis: procedure.query(({ ctx }) => listQcis(ctx)),
  search: procedure.input(subscriberSearchSchema).query(({ ctx, input }) => searchSubscribers(ctx, input)),
  get: procedure.input(z.object({ ueRef: ueRefSchema })).query(({ ctx, input }) => getSubscriber(ctx, input.ueRef)),
});
