import { z } from 'zod';
import { listQcis } from '@/server/services/network/census';
import { getSubscriber } from '@/server/services/network/subscriber';
import { searchSubscribers } from '@/server/services/network/subscriber-search';
import { subscriberSearchSchema, ueRefSchema } from '@/server/services/schemas/subscribers';
import { router, viewer } from './base';

export const subscribersRouter = router({
  qcis: viewer.query(({ ctx }) => listQcis(ctx)),
  search: viewer.input(subscriberSearchSchema).query(({ ctx, input }) => searchSubscribers(ctx, input)),
  get: viewer.input(z.object({ ueRef: ueRefSchema })).query(({ ctx, input }) => getSubscriber(ctx, input.ueRef)),
});
