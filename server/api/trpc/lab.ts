import { z } from 'zod';
import { nameSchema } from '@/server/engine';
import { getRun, startRun } from '@/server/services/lab/runs';
import { listRuns } from '@/server/services/lab/store';
import { getWhatIf, startWhatIf } from '@/server/services/lab/what-if/runs';
import { listHoldings, PeriodSamples } from '@/server/services/lab/what-if/samples';
import { exportWhatIf, listWhatIfs, pageOfCells } from '@/server/services/lab/what-if/store';
import { runRequestSchema } from '@/server/services/schemas/lab';
import { cellPageSchema, periodSchema, whatIfRequestSchema } from '@/server/services/schemas/what-if';
import { operator, router, viewer } from './base';

const runIdSchema = z.object({ id: nameSchema });

const whatIfRouter = router({
  holdings: viewer.query(({ ctx }) => listHoldings(ctx.db)),
  cellsIn: viewer
    .input(periodSchema)
    .query(async ({ ctx, input }) => ({ cells: await (await PeriodSamples.open(ctx.db, input)).cellNames() })),
  list: viewer.query(({ ctx }) => listWhatIfs(ctx.db)),
  get: viewer.input(runIdSchema).query(({ ctx, input }) => getWhatIf(ctx, input.id)),
  cells: viewer.input(cellPageSchema).query(({ ctx, input }) => pageOfCells(ctx.db, input)),
  export: viewer.input(runIdSchema).query(({ ctx, input }) => exportWhatIf(ctx.db, input.id)),
  start: operator.input(whatIfRequestSchema).mutation(({ ctx, input }) => startWhatIf(ctx, input)),
  cancel: operator.input(runIdSchema).mutation(({ ctx, input }) => ctx.lab.whatIfs.cancel(input.id)),
});

export const labRouter = router({
  whatIf: whatIfRouter,
  aggregation: viewer.query(({ ctx }) => ctx.lab.aggregation()),
  learning: viewer.query(({ ctx }) => ctx.lab.learning()),
  fallback: viewer.query(({ ctx }) => ctx.lab.fallback()),
  list: viewer.query(({ ctx }) => listRuns(ctx.db)),
  get: viewer.input(runIdSchema).query(({ ctx, input }) => getRun(ctx, input.id)),
  start: operator.input(runRequestSchema).mutation(({ ctx, input }) => startRun(ctx, input)),
  cancel: operator.input(runIdSchema).mutation(({ ctx, input }) => ctx.lab.cancel(input.id)),
});
