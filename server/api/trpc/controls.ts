import { changeControls, getControls, resumeShedding } from '@/server/services/controls';
import { preemptBearer } from '@/server/services/preemption';
import { controlsChangeSchema, preemptionSchema } from '@/server/services/schemas/controls';
import { operator, router, viewer } from './base';

export const controlsRouter = router({
  get: viewer.query(({ ctx }) => getControls(ctx)),
  change: operator.input(controlsChangeSchema).mutation(({ ctx, input }) => changeControls(ctx, input)),
  releaseBrake: operator.mutation(({ ctx }) => resumeShedding(ctx)),
  preempt: operator.input(preemptionSchema).mutation(({ ctx, input }) => preemptBearer(ctx, input)),
});
