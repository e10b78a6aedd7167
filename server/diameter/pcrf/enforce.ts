import { findDecisions } from '@/server/db/queries/decisions';
import { sessionOf, type Session } from '@/server/engine';
import { avp } from '../codec/avp';
import { AVP } from '../codec/dictionary';
import { closeAction, openAction } from './actions';
import type { PcrfContext } from './context';
import { forgetRules, forgetSession, honourRuleReports } from './endings';
import { giveWay, restoreSession } from './give-way';
import { tellOfSessionEnd } from './notices';
import { isProbeDue, probe, withDoubts } from './probe';
import { changesBetween, describeChanges, provisionFor, writeChanges, type Changes } from './provision';
import { reAuthorise, type Reaction } from './re-auth';
import { componentsOf, type GxRecord, type Provision } from './record';

/** TS 29.212 5.3.44. */
const INSUFFICIENT_SERVER_RESOURCES = 2;
const DROPS_SEARCHED = 50;

/** `waiting`: the gateway cannot be reached, and there is still hope. `changed`: look again, since more may be due. */
export type Progress = 'in line' | 'changed' | 'waiting';

/** Takes one step towards a gateway that has what the engine has. Where the gateway will not, the engine gives way. */
export async function enforce(context: PcrfContext, id: string, isPatient: () => boolean): Promise<Progress> {
  const { registry, runtime, settings } = context;
  const { record, session } = await registry.inTurn(id, async () => {
    registry.assertCurrent();
    return {
      record: registry.get(id),
      session: await runtime.read((network) => {
        const ue = network.ueBySession.get(id);
        return ue && sessionOf(ue, id);
      }),
    };
  });
  if (!record) return 'in line';
  if (!record.released && !record.unmanaged) {
    if (!session) return endSession(context, record, isPatient);
    const wanted = provisionFor(record, session, settings);
    const changes = changesBetween(record.provisioned, wanted);
    const dropped = missingFlows(record, session);
    if (changes) return changeSession(context, { record, wanted, changes, dropped }, isPatient);
    if (dropped.length > 0) {
      await registry.revisit(record, (current) => forgetRules(context, current, dropped));
      return 'changed';
    }
  }
  if (!isProbeDue(context, record)) return 'in line';
  await probe(context, record);
  return 'changed';
}

interface Step {
  readonly record: GxRecord;
  readonly wanted: Provision;
  readonly changes: Changes;
  /** The flows that an application still counts on, and the engine no longer has. */
  readonly dropped: readonly string[];
}

async function changeSession(context: PcrfContext, step: Step, isPatient: () => boolean): Promise<Progress> {
  const { registry, runtime, node } = context;
  const { record, wanted, changes } = step;
  await openAction(context, record, describeChanges(record, wanted, changes));
  const reaction = await reAuthorise(node, record, writeChanges(record, wanted, changes));
  if (reaction.kind === 'unreachable' && isPatient()) {
    if (reaction.mayHaveArrived) {
      await registry.revisit(record, (current) =>
        registry.commit(record.id, [], () => withDoubts(current, changes, runtime.now())),
      );
    }
    return 'waiting';
  }
  // A gateway may also report as inactive the very rules that it was asked to remove.
  const failed =
    'reports' in reaction ? reaction.reports.inactive.filter((name) => Object.hasOwn(wanted.rules, name)) : [];
  await registry.revisit(record, (current) => {
    if (reaction.kind === 'unknown session') return forgetSession(context, current);
    // TS 29.212 4.5.12: a refusal that names the rules at fault has carried out the rest.
    return reaction.kind === 'confirmed' || failed.length > 0
      ? confirm(context, current, step, failed)
      : giveWay(context, current, wanted, changes);
  });
  const ruleProblem = failed.length > 0 ? 'The gateway could not install a rule.' : undefined;
  await closeAction(context, record, problemWith(reaction) ?? ruleProblem);
  return 'changed';
}

function problemWith(reaction: Reaction): string | undefined {
  return reaction.kind === 'confirmed' ? undefined : reaction.problem;
}

function missingFlows(record: GxRecord, { bearers }: Session): string[] {
  const live = bearers.flatMap(({ flows }) => flows.map(({ id }) => id));
  return componentsOf(record).flatMap(({ rule }) => (live.includes(rule) ? [] : [rule]));
}

/** Only now is an application told that a dropped flow is gone: until the gateway agrees, it is not. */
async function confirm(
  context: PcrfContext,
  current: GxRecord,
  { wanted, dropped }: Step,
  failed: readonly string[],
): Promise<void> {
  const reported = await honourRuleReports(context, current, { active: [], inactive: [...dropped, ...failed] });
  const rules = Object.fromEntries(Object.entries(wanted.rules).filter(([name]) => !failed.includes(name)));
  await context.registry.commit(current.id, [], () => ({
    ...reported,
    heardAt: context.runtime.now(),
    provisioned: { ...wanted, rules },
  }));
}

/**
 * A session is ended at its gateway only because the engine dropped it, never because, say, its cell was removed. And
 * that needs the opt-in, as it stands now, or an operator's own order.
 */
async function endSession(context: PcrfContext, record: GxRecord, isPatient: () => boolean): Promise<Progress> {
  const { registry, settings } = context;
  const { id, ue, since } = record;
  const drops = await findDecisions(
    context.db,
    { ue, kinds: ['DROP'], from: Math.max(since, record.restoredAt ?? 0) },
    { order: 'newest', limit: DROPS_SEARCHED },
  );
  const drop = drops.find(({ subject }) => subject.session === id && subject.wholeSession);
  if (!drop || !(settings.endSessions || drop.facts.cause === 'MANUAL')) {
    await registry.revisit(record, (current) => restoreSession(context, current, drop));
    return 'changed';
  }

  await openAction(context, record, 'End the session');
  const reaction = await reAuthorise(context.node, record, [
    avp(AVP.sessionReleaseCause, INSUFFICIENT_SERVER_RESOURCES),
  ]);
  if (reaction.kind === 'unreachable' && isPatient()) return 'waiting';
  await registry.revisit(record, async (current) => {
    if (reaction.kind === 'unknown session') return forgetSession(context, current);
    if (reaction.kind !== 'confirmed') return restoreSession(context, current, drop);
    await registry.commit(id, [], () => ({ ...current, calls: [], released: true, heardAt: context.runtime.now() }));
    tellOfSessionEnd(context, current);
  });
  await closeAction(context, record, problemWith(reaction));
  return 'changed';
}
