import { z } from 'zod';
import { nameSchema } from '@/server/engine';
import { censusUnderPolicy } from '@/server/services/network/census';
import { getPolicy, listPolicies, savePolicy } from '@/server/services/policies/versions';
import { policySaveSchema, versionSchema } from '@/server/services/schemas/policies';
import { operator, router, viewer } from './base';

const policyNameSchema = z.object({ name: nameSchema });

export const policiesRouter = router({
  list: viewer.query(({ ctx }) => listPolicies(ctx)),
  get: viewer
    .input(policyNameSchema.extend({ version: versionSchema.optional() }))
    .query(({ ctx, input }) => getPolicy(ctx, input.name, input.version)),
  census: viewer.input(policyNameSchema).query(({ ctx, input }) => censusUnderPolicy(ctx, input.name)),
  save: operator.input(policySaveSchema).mutation(({ ctx, input }) => savePolicy(ctx, input)),
});
