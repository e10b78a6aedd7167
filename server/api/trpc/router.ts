import { watchStatus } from '@/server/services/status';
import { procedure, router } from './base';
import { cellsRouter } from './cells';
import { demoRouter } from './demo';
import { historyRouter } from './history';
import { policiesRouter } from './policies';
import { subscribersRouter } from './subscribers';

export const appRouter = router({
  pulse: procedure.subscription(({ ctx, signal }) => watchStatus(ctx, signal ?? AbortSignal.abort())),
  cells: cellsRouter,
  subscribers: subscribersRouter,
  history: historyRouter,
  policies: policiesRouter,
  demo: demoRouter,
});

export type AppRouter = typeof appRouter;
