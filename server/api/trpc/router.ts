import { watchStatus } from '@/server/services/status';
import { accountsRouter } from './accounts';
import { alarmsRouter } from './alarms';
import { router, viewer } from './base';
import { capturesRouter } from './captures';
import { cellsRouter } from './cells';
import { controlsRouter } from './controls';
import { demoRouter } from './demo';
import { feedsRouter } from './feeds';
import { flowsRouter } from './flows';
import { historyRouter } from './history';
import { importsRouter } from './imports';
import { labRouter } from './lab';
import { policiesRouter } from './policies';
import { signallingRouter } from './signalling';
import { subscribersRouter } from './subscribers';

export const appRouter = router({
  pulse: viewer.subscription(({ ctx, signal }) => watchStatus(ctx, signal ?? AbortSignal.abort())),
  cells: cellsRouter,
  subscribers: subscribersRouter,
  history: historyRouter,
  policies: policiesRouter,
  controls: controlsRouter,
  alarms: alarmsRouter,
  imports: importsRouter,
  feeds: feedsRouter,
  captures: capturesRouter,
  signalling: signallingRouter,
  flows: flowsRouter,
  lab: labRouter,
  accounts: accountsRouter,
  demo: demoRouter,
});

export type AppRouter = typeof appRouter;
