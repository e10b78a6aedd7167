import { z } from 'zod';
import { actOnPlane, startFlow } from '@/server/services/flows/actions';
import { featuredSession } from '@/server/services/flows/featured';
import { getFlowRules, rotateTokenKey, saveFlowRules } from '@/server/services/flows/rules';
import { searchPlanes } from '@/server/services/flows/search';
import { getPlane } from '@/server/services/flows/session';
import { summariseFlows } from '@/server/services/flows/summary';
import { tracePacket } from '@/server/services/flows/trace';
import {
  flowActionSchema,
  flowRulesSaveSchema,
  flowStartSchema,
  keyRotationSchema,
  planeSearchSchema,
  sessionRefSchema,
  traceQuestionSchema,
} from '@/server/services/schemas/flows';
import { operator, router, viewer } from './base';

const bySession = { sessionRef: sessionRefSchema };

export const flowsRouter = router({
  summary: viewer.query(({ ctx }) => summariseFlows(ctx)),
  sessions: viewer.input(planeSearchSchema).query(({ ctx, input }) => searchPlanes(ctx, input)),
  featured: viewer.query(({ ctx }) => featuredSession(ctx)),
  session: viewer.input(z.object(bySession)).query(({ ctx, input }) => getPlane(ctx, input)),
  trace: viewer
    .input(traceQuestionSchema.extend(bySession))
    .query(({ ctx, input: { sessionRef, ...question } }) => tracePacket(ctx, { sessionRef }, question)),
  rules: viewer.query(({ ctx }) => getFlowRules(ctx)),
  saveRules: operator.input(flowRulesSaveSchema.required()).mutation(({ ctx, input }) => saveFlowRules(ctx, input)),
  rotateKey: operator.input(keyRotationSchema).mutation(({ ctx, input }) => rotateTokenKey(ctx, input)),
  act: operator.input(flowActionSchema).mutation(({ ctx, input }) => actOnPlane(ctx, input)),
  start: operator.input(flowStartSchema).mutation(({ ctx, input }) => startFlow(ctx, input)),
});
