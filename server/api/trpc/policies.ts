import { z } from 'zod';
import { nameSchema } from '@/server/engine';
import { censusUnderPolicy } from '@/server/services/network/census';
import { getPolicy, listPolicies, savePolicy } from '@/server/services/policies';
import { policySaveSchema, versionSchema } from '@/server/services/schemas/policies';
import { procedure, router } from './base';

const policyNameSchema = z.object({ name: nameSchema });

export const policiesRouter = router({
  list: procedure.query(({ ctx }) => listPolicies(ctx)),
  get: procedure
    .input(policyNameSchema.extend({ version: versionSchema.optional() }))
    .query(({ ctx, input }) => getPolicy(ctx, input.name, input.version)),
  census: procedure.input(policyNameSchema).query(({ ctx, input }) => censusUnderPolicy(ctx, input.name)),
  save: procedure.input(policySaveSchema).mutation(({ ctx, input }) => savePolicy(ctx, input)),
});
