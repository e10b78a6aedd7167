import { z } from 'zod';
import { nameSchema } from '@/server/engine';
import { getDecision, pageDecisions, toFilter } from '@/server/services/history/decisions';
import { levelChanges, loadBetween, loadHistory } from '@/server/services/history/load';
import { lossBreakdown, lossHeadlines, lossTimeline } from '@/server/services/history/statistics';
import {
  decisionFilterSchema,
  decisionPageSchema,
  loadPeriodSchema,
  rangeSchema,
} from '@/server/services/schemas/history';
import { router, sharedViewer, viewer } from './base';

const scopeSchema = z.object({ range: rangeSchema, cell: nameSchema.optional() });

export const historyRouter = router({
  decisions: sharedViewer
    .input(decisionPageSchema)
    .query(({ ctx, input: { cursor, limit, ...filter } }) =>
      pageDecisions(ctx, toFilter(ctx, filter), { order: 'newest', cursor, limit }),
    ),
  decision: viewer.input(z.object({ id: z.int() })).query(({ ctx, input }) => getDecision(ctx, input.id)),
  headlines: sharedViewer.input(scopeSchema).query(({ ctx, input }) => lossHeadlines(ctx, input)),
  timeline: sharedViewer
    .input(decisionFilterSchema.extend({ range: rangeSchema }))
    .query(({ ctx, input }) => lossTimeline(ctx, input)),
  breakdown: sharedViewer.input(decisionFilterSchema).query(({ ctx, input }) => lossBreakdown(ctx, input)),
  load: sharedViewer.input(scopeSchema).query(({ ctx, input }) => loadHistory(ctx, input)),
  loadBetween: viewer.input(loadPeriodSchema).query(({ ctx, input }) => loadBetween(ctx, input)),
  levelChanges: viewer.input(z.object({ cell: nameSchema })).query(({ ctx, input }) => levelChanges(ctx, input.cell)),
});
