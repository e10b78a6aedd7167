import { z } from 'zod';
import { triggersSchema } from './metrics';
import { arpLevelSchema, printableText, qciSchema, rateKbpsSchema } from './primitives';

export const DEFAULT_POLICY_NAME = 'default';
/** TS 24.301 6.5.0: bearer ids run from 5 to 15. */
export const MAX_BEARERS_PER_UE = 11;

const qciPrioritySchema = z.number().gt(0).max(255);
/** Demand can exceed capacity, so a threshold may too. */
const thresholdPctSchema = z.number().gt(0).max(1_000);
const holdSecondsSchema = z.int().min(0).max(86_400);

export const qciRowSchema = z.strictObject({
  qci: qciSchema,
  resourceType: z.enum(['GBR', 'NON_GBR', 'DELAY_CRITICAL_GBR']),
  priority: qciPrioritySchema,
  rlcMode: z.enum(['UM', 'AM']).default('AM'),
  service: printableText(128).default(''),
  delayBudgetMs: z.number().gt(0).optional(),
  errorRate: z.number().min(0).max(1).optional(),
});
export type QciRow = z.output<typeof qciRowSchema>;

export const levelRowSchema = z.strictObject({
  /** TS 29.217: Np carries levels up to 31. */
  level: z.int().min(1).max(31),
  enterPct: thresholdPctSchema,
  exitPct: thresholdPctSchema,
  arpThreshold: arpLevelSchema,
  resourceTypes: z
    .array(z.enum(['GBR', 'NON_GBR']))
    .min(1, 'must name GBR, NON_GBR or both')
    .max(2),
  qciPriorityThreshold: z.number().min(0).max(255).optional(),
  services: z.array(printableText(128).min(1)).max(255).optional(),
  barNew: z.boolean().default(true),
  /** Non-GBR bearers that match are slowed to this rate, in each direction, instead of being dropped. */
  throttleKbps: rateKbpsSchema.min(1).optional(),
  /** How long the load must stay at or above `enterPct`, or below `exitPct`, before the level starts or ends. */
  enterHoldSeconds: holdSecondsSchema.optional(),
  exitHoldSeconds: holdSecondsSchema.optional(),
  triggers: triggersSchema.optional(),
});
export type LevelRow = z.output<typeof levelRowSchema>;

function checkQciTable(rows: QciRow[], context: z.RefinementCtx): void {
  const seen = new Set<number>();
  rows.forEach(({ qci }, index) => {
    if (seen.has(qci)) context.addIssue({ code: 'custom', path: [index, 'qci'], message: `repeats QCI ${qci}` });
    seen.add(qci);
  });
}

function checkThresholdTable(rows: LevelRow[], context: z.RefinementCtx): void {
  rows.forEach((row, index) => {
    const fault = (field: keyof LevelRow, message: string): void =>
      context.addIssue({ code: 'custom', path: [index, field], message });
    if (row.exitPct > row.enterPct) fault('exitPct', `must not be above the level's enter load, ${row.enterPct}%`);

    const below = rows[index - 1];
    if (!below) return;
    if (row.level <= below.level) fault('level', `must be above the level before it, ${below.level}`);
    if (row.enterPct < below.enterPct) fault('enterPct', `must not be below level ${below.level}'s ${below.enterPct}%`);
    if (row.exitPct < below.exitPct) fault('exitPct', `must not be below level ${below.level}'s ${below.exitPct}%`);
  });
}

export const policySchema = z.strictObject({
  qci: z.array(qciRowSchema).min(1, 'needs at least one QCI').max(255).superRefine(checkQciTable),
  levels: z.array(levelRowSchema).max(31).superRefine(checkThresholdTable),
  preemption: z.boolean().default(true),
  prioritySharing: z.boolean().default(true),
  raiseDefaultBearer: z.boolean().default(true),
  selfPreemption: z.boolean().default(false),
  /** Sessions on these APNs are never barred, throttled or shed. */
  protectedApns: z.array(printableText(100).min(1)).max(100).default([]),
  maxBearersPerUe: z.int().min(1).max(MAX_BEARERS_PER_UE).default(8),
  /** TS 36.331 B.1: a UE need not support more than three UM bearers. */
  maxUmBearersPerUe: z.int().min(0).max(MAX_BEARERS_PER_UE).default(3),
  maxDropsPerReport: z.int().min(0).max(1_000_000).default(50),
  /** How many bearers one report sheds where their relief cannot be estimated, as for a level that CPU load began. */
  maxBlindDropsPerReport: z.int().min(0).max(1_000).default(3),
});
export type Policy = z.output<typeof policySchema>;
export type PolicyInput = z.input<typeof policySchema>;

export function isGbr(row: Pick<QciRow, 'resourceType'>): boolean {
  return row.resourceType !== 'NON_GBR';
}

export function serviceName(row: Pick<QciRow, 'qci' | 'service'>): string {
  return row.service || `QCI ${row.qci}`;
}

/** Whether a level's criteria on the QCI are met. A bearer also has to be vulnerable and of a bad enough ARP. */
export function levelCoversQci(level: LevelRow, row: QciRow): boolean {
  return (
    level.resourceTypes.includes(isGbr(row) ? 'GBR' : 'NON_GBR') &&
    row.priority >= (level.qciPriorityThreshold ?? 0) &&
    (level.services?.includes(row.service) ?? true)
  );
}
