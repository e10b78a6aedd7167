import { z } from 'zod';
import { policySchema } from '@/server/engine/schemas/policy';
import { nameSchema, printableText } from '@/server/engine/schemas/primitives';
import { TABLE_NAMES } from './policy-fields';

export const versionSchema = z.int32().min(1);

export const policySaveSchema = z.object({
  name: nameSchema,
  policy: policySchema,
  note: printableText(500).default(''),
  /** The version that the edit began from, or 0 for a new policy. Left out, the save wins whatever came between. */
  baseVersion: z.int32().min(0).optional(),
});
export type PolicySave = z.output<typeof policySaveSchema>;

export const rollBackSchema = policySaveSchema.omit({ policy: true }).extend({ version: versionSchema });
export type RollBack = z.output<typeof rollBackSchema>;

export const assignmentSchema = z.object({ name: nameSchema, cells: z.array(nameSchema).min(1).max(100_000) });
export type Assignment = z.output<typeof assignmentSchema>;

export const policyWarningSchema = z.object({
  level: z.int().describe('The row of the threshold table that it is about'),
  rule: z.string().describe('Such as MATCHES_NO_QCI. More may be added'),
  message: z.string(),
  advice: z.string(),
});
export type PolicyWarning = z.output<typeof policyWarningSchema>;

/** ARP 1 to 3 is critical, and no proposal ever reaches it. */
export const BEST_ARP_FLOOR = 4;

export const autoReliefSchema = z.object({
  enabled: z.boolean().default(false),
  /** No bearer of a better ARP is treated any worse. TS 23.203 6.1.7.3 keeps 1 to 8 for prioritised services. */
  arpFloor: z.int().min(BEST_ARP_FLOOR).max(15).default(9),
  /** How long a cell must have been stuck. */
  afterMinutes: z.int().min(1).max(1_440).default(5),
  /** How long a policy is left alone after anybody has changed it. */
  restMinutes: z.int().min(1).max(1_440).default(15),
});
export type AutoReliefSettings = z.output<typeof autoReliefSchema>;

export const MAX_IMPORT_BYTES = 2 ** 20;

export const pasteSchema = z.object({
  table: z.enum(TABLE_NAMES),
  /** The column that the cursor is in. */
  field: z.string().max(64),
  text: z.string().max(MAX_IMPORT_BYTES),
});
export type Paste = z.output<typeof pasteSchema>;
