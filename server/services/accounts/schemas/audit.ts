import { z } from 'zod';
import { printableText } from '@/server/engine/schemas/primitives';

export const auditSearchSchema = z.object({
  /** An actor's id. */
  who: printableText(256).optional(),
  /** What an action begins with, such as "policy". */
  kind: printableText(64).optional(),
  text: printableText(100).trim().optional(),
  /** The id of the last entry of the page before. */
  before: z.int().optional(),
  limit: z.int().min(1).max(200).default(50),
});
export type AuditSearch = z.output<typeof auditSearchSchema>;
