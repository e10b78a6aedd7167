import type { Avps } from '../codec/avps';
import { AVP } from '../codec/dictionary';
import type { PcrfContext } from './context';
import { tellOfAllocation, tellOfLoss, tellOfSessionEnd } from './notices';
import { componentsOf, withoutRules, type Call, type GxRecord } from './record';

// Each of these must run in its session's turn.

const RULE_STATUS = { active: 0, inactive: 1 } as const;

/** The gateway no longer has the session. */
export async function forgetSession(context: PcrfContext, record: GxRecord): Promise<void> {
  await context.registry.commit(record.id, [{ op: 'detach', session: record.id }], () => null);
  tellOfSessionEnd(context, record);
}

/** Their applications are done with these calls, or no longer know them. */
export async function forgetCalls(
  context: PcrfContext,
  record: GxRecord,
  isOver: (call: Call) => boolean,
): Promise<void> {
  const ended = componentsOf({ calls: record.calls.filter(isOver) });
  await context.registry.commit(
    record.id,
    ended.map(({ rule }) => ({ op: 'release', flow: rule })),
    () => ({ ...record, calls: record.calls.filter((call) => !isOver(call)) }),
  );
  context.reconcile(record.id);
}

/** The gateway no longer has these rules, or never took them. */
export async function forgetRules(context: PcrfContext, record: GxRecord, rules: readonly string[]): Promise<GxRecord> {
  // A gateway can end only the flows of the session that it speaks of.
  const own = componentsOf(record).flatMap(({ rule }) => (rules.includes(rule) ? [rule] : []));
  const after = withoutRules(record, rules);
  await context.registry.commit(
    record.id,
    own.map((flow) => ({ op: 'release', flow })),
    () => after,
  );
  const wasInstalled = (rule: string): boolean => rule in record.provisioned.rules;
  tellOfLoss(context, record, own, own.some(wasInstalled) ? 'released' : 'allocationFailed');
  return after;
}

export interface RuleReports {
  readonly active: string[];
  readonly inactive: string[];
}

/** A rule that is only out of use for now is neither. */
export function readRuleReports(avps: Avps): RuleReports {
  const reports = avps.all(AVP.chargingRuleReport).map((report) => {
    const failed = report.has(AVP.ruleFailureCode);
    const status = report.get(AVP.pccRuleStatus) ?? (failed ? RULE_STATUS.inactive : undefined);
    return { names: report.all(AVP.chargingRuleName), status, failed };
  });
  return {
    active: reports.flatMap(({ names, status, failed }) => (status === RULE_STATUS.active && !failed ? names : [])),
    inactive: reports.flatMap(({ names, status }) => (status === RULE_STATUS.inactive ? names : [])),
  };
}

export async function honourRuleReports(
  context: PcrfContext,
  record: GxRecord,
  { active, inactive }: RuleReports,
): Promise<GxRecord> {
  tellOfAllocation(context, record, active);
  return inactive.length > 0 ? forgetRules(context, record, inactive) : record;
}
