import { z } from 'zod';
import { nameSchema } from '@/server/engine';
import { getRun, startRun } from '@/server/services/lab/runs';
import { listRuns } from '@/server/services/lab/store';
import { runRequestSchema } from '@/server/services/schemas/lab';
import { operator, router, viewer } from './base';

const runIdSchema = z.object({ id: nameSchema });

export const labRouter = router({
  list: viewer.query(({ ctx }) => listRuns(ctx.db)),
  get: viewer.input(runIdSchema).query(({ ctx, input }) => getRun(ctx, input.id)),
  start: operator.input(runRequestSchema).mutation(({ ctx, input }) => startRun(ctx, input)),
  cancel: operator.input(runIdSchema).mutation(({ ctx, input }) => ctx.lab.cancel(input.id)),
});
