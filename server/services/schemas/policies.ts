import { z } from 'zod';
import { policySchema } from '@/server/engine/schemas/policy';
import { nameSchema, printableText } from '@/server/engine/schemas/primitives';

export const versionSchema = z.int32().min(1);

export const policySaveSchema = z.object({
  name: nameSchema,
  policy: policySchema,
  note: printableText(500).default(''),
  /** The version that the edit began from, or 0 for a new policy. Left out, the save wins whatever came between. */
  baseVersion: z.int32().min(0).optional(),
});
export type PolicySave = z.output<typeof policySaveSchema>;
