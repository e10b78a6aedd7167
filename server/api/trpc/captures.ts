import { z } from 'zod';
import {
  cancelCapture,
  getCapture,
  getCapturedUe,
  listCaptures,
  removeCapture,
  startSample,
} from '@/server/services/captures/captures';
import { captureIdSchema, captureQuerySchema, MOST_UES, settingsOf } from '@/server/services/schemas/captures';
import { operator, router, viewer } from './base';

const aCapture = z.object({ id: captureIdSchema });

// The file itself comes by POST /api/uploads/captures.
export const capturesRouter = router({
  list: viewer.query(({ ctx }) => listCaptures(ctx)),
  get: viewer.input(aCapture).query(({ ctx, input }) => getCapture(ctx, input.id)),
  ue: viewer
    .input(aCapture.extend({ place: z.int().min(0).max(MOST_UES) }))
    .query(({ ctx, input }) => getCapturedUe(ctx, input.id, input.place)),
  sample: operator.input(captureQuerySchema).mutation(({ ctx, input }) => startSample(ctx, settingsOf(input))),
  cancel: operator.input(aCapture).mutation(({ ctx, input }) => cancelCapture(ctx, input.id)),
  remove: operator.input(aCapture).mutation(({ ctx, input }) => removeCapture(ctx, input.id)),
});
