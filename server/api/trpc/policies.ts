import { z } from 'zod';
import { nameSchema, policySchema } from '@/server/engine';
import { censusUnderPolicy } from '@/server/services/network/census';
import { assignPolicy } from '@/server/services/policies/assignment';
import { readAutoRelief, saveAutoRelief } from '@/server/services/policies/auto-relief';
import { readPaste, readPolicyFile } from '@/server/services/policies/import';
import { previewPolicy } from '@/server/services/policies/preview';
import { proposeRelief } from '@/server/services/policies/relief';
import { getPolicy, listPolicies, rollBackPolicy, savePolicy } from '@/server/services/policies/versions';
import {
  assignmentSchema,
  autoReliefSchema,
  pasteSchema,
  policySaveSchema,
  rollBackSchema,
  versionSchema,
} from '@/server/services/schemas/policies';
import { administrator, operator, router, viewer } from './base';

const policyNameSchema = z.object({ name: nameSchema });
const policyVersionSchema = policyNameSchema.extend({ version: versionSchema.optional() });

export const policiesRouter = router({
  list: viewer.query(({ ctx }) => listPolicies(ctx)),
  get: viewer.input(policyVersionSchema).query(({ ctx, input }) => getPolicy(ctx, input.name, input.version)),
  census: viewer.input(policyNameSchema).query(({ ctx, input }) => censusUnderPolicy(ctx, input.name)),
  preview: viewer.input(policyVersionSchema).query(async ({ ctx, input: { name, version } }) => {
    const earlier = version === undefined ? undefined : await getPolicy(ctx, name, version);
    return previewPolicy(ctx, name, earlier?.policy);
  }),
  relief: viewer.input(z.object({ cell: nameSchema })).query(({ ctx, input }) => proposeRelief(ctx, input.cell)),
  autoRelief: viewer.query(({ ctx }) => readAutoRelief(ctx.db)),

  // These three change nothing. They are mutations because their input is too long for an address.
  previewDraft: operator
    .input(policyNameSchema.extend({ policy: policySchema }))
    .mutation(({ ctx, input }) => previewPolicy(ctx, input.name, input.policy)),
  readFile: operator
    .input(z.object({ base64: z.string() }))
    .mutation(({ input }) => readPolicyFile(Buffer.from(input.base64, 'base64'))),
  readPaste: operator
    .input(pasteSchema)
    // JSON has no undefined, so a blank cell travels as null.
    .mutation(({ input }) =>
      readPaste(input).map((row) => Object.entries(row).map(([field, value]) => ({ field, value: value ?? null }))),
    ),

  save: operator.input(policySaveSchema).mutation(({ ctx, input }) => savePolicy(ctx, input)),
  rollBack: operator.input(rollBackSchema).mutation(({ ctx, input }) => rollBackPolicy(ctx, input)),
  assign: operator.input(assignmentSchema).mutation(({ ctx, input }) => assignPolicy(ctx, input)),
  saveAutoRelief: administrator.input(autoReliefSchema).mutation(({ ctx, input }) => saveAutoRelief(ctx, input)),
});
