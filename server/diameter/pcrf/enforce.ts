import { findDecisions } from '@/server/db/queries/decisions';
import { sessionOf, type Command, type Session } from '@/server/engine';
import { avp } from '../codec/avp';
import { AVP } from '../codec/dictionary';
import { closeAction, openAction } from './actions';
import { attachmentOf, flowOf } from './commands';
import type { PcrfContext } from './context';
import { forgetRules, forgetSession, honourRuleReports } from './endings';
import { tellOfSessionEnd } from './notices';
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
  const { record, session } = await context.registry.inTurn(id, async () => ({
    record: context.registry.get(id),
    session: await context.runtime.read((network) => {
      const ue = network.ueBySession.get(id);
      return ue && sessionOf(ue, id);
    }),
  }));
  if (!record || record.released) return 'in line';
  return session ? changeSession(context, record, session, isPatient) : endSession(context, record, isPatient);
}

async function changeSession(
  context: PcrfContext,
  record: GxRecord,
  session: Session,
  isPatient: () => boolean,
): Promise<Progress> {
  const wanted = provisionFor(record, session, context.settings);
  const changes = changesBetween(record.provisioned, wanted);
  if (!changes) {
    const neverInstalled = missingFlows(record, session);
    if (neverInstalled.length === 0) return 'in line';
    await withRecord(context, record.id, (current) => forgetRules(context, current, neverInstalled));
    return 'changed';
  }

  await openAction(context, record, describeChanges(record, wanted, changes));
  const reaction = await reAuthorise(context.node, record, writeChanges(record, wanted, changes));
  if (reaction.kind === 'unreachable' && isPatient()) return 'waiting';
  await withRecord(context, record.id, (current) => {
    if (reaction.kind === 'unknown session') return forgetSession(context, current);
    return wasCarriedOut(reaction)
      ? confirm(context, current, wanted, changes, reaction)
      : giveWay(context, current, wanted, changes);
  });
  await closeAction(context, record, problemWith(reaction));
  return 'changed';
}

/** TS 29.212 4.5.12: a refusal that names the rules at fault has carried out the rest. */
function wasCarriedOut(reaction: Reaction): reaction is Extract<Reaction, { reports: unknown }> {
  return reaction.kind === 'confirmed' || (reaction.kind === 'refused' && reaction.reports.inactive.length > 0);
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
  wanted: Provision,
  { removed }: Changes,
  { reports }: Extract<Reaction, { reports: unknown }>,
): Promise<void> {
  const reported = await honourRuleReports(context, current, {
    active: [],
    inactive: [...removed, ...reports.inactive],
  });
  const rules = Object.fromEntries(Object.entries(wanted.rules).filter(([name]) => !reports.inactive.includes(name)));
  await context.registry.commit(current.id, [], () => ({
    ...reported,
    heardAt: context.runtime.now(),
    provisioned: { ...wanted, rules },
  }));
}

/** What was to be dropped or slowed is restored, and the engine takes the next candidate. What was to be added is lost. */
async function giveWay(context: PcrfContext, current: GxRecord, wanted: Provision, changes: Changes): Promise<void> {
  const had = current.provisioned;
  const isSlower = (now = Infinity, before = Infinity): boolean => now < before;
  const slowed = changes.altered.filter((name) => isSlower(wanted.rules[name]?.capKbps, had.rules[name]?.capKbps));
  const spared = componentsOf(current).filter(({ rule }) => changes.removed.includes(rule) || slowed.includes(rule));
  const sparesDefault = isSlower(wanted.capKbps, had.capKbps);
  const restore: Command[] =
    spared.length > 0 || sparesDefault
      ? [{ op: 'restore', session: current.id, flows: spared.map(flowOf), defaultBearer: sparesDefault }]
      : [];

  // Whatever else it would not take is counted as sent: asking again at once would get the same answer.
  const kept = Object.entries(had.rules).filter(([name]) => spared.some(({ rule }) => rule === name));
  const rest = Object.entries(wanted.rules).filter(([name]) => !changes.added.includes(name));
  const provisioned = {
    ...wanted,
    capKbps: sparesDefault ? had.capKbps : wanted.capKbps,
    rules: Object.fromEntries([...rest, ...kept]),
  };
  const record = changes.added.length > 0 ? await forgetRules(context, current, changes.added) : current;
  const results = await context.registry.commit(current.id, restore, () => ({ ...record, provisioned }));
  if (results.some(({ outcome }) => outcome === 'refused')) {
    await forgetRules(context, { ...record, provisioned }, changes.removed);
  }
}

/** A session is ended at its gateway only because the engine dropped it, never because, say, its cell was removed. */
async function endSession(context: PcrfContext, record: GxRecord, isPatient: () => boolean): Promise<Progress> {
  const { id, ue, since } = record;
  const drops = await findDecisions(
    context.db,
    { ue, kinds: ['DROP'], from: Math.max(since, record.restoredAt ?? 0) },
    { order: 'newest', limit: DROPS_SEARCHED },
  );
  const drop = drops.find(({ subject }) => subject.session === id && subject.wholeSession);
  if (!drop) {
    await withRecord(context, id, (current) => restoreSession(context, current, undefined));
    return 'changed';
  }

  await openAction(context, record, 'End the session');
  const reaction = await reAuthorise(context.node, record, [
    avp(AVP.sessionReleaseCause, INSUFFICIENT_SERVER_RESOURCES),
  ]);
  if (reaction.kind === 'unreachable' && isPatient()) return 'waiting';
  await withRecord(context, id, async (current) => {
    if (reaction.kind === 'unknown session') return forgetSession(context, current);
    if (reaction.kind !== 'confirmed') return restoreSession(context, current, drop.cell);
    await context.registry.commit(id, [], () => ({
      ...current,
      calls: [],
      released: true,
      heardAt: context.runtime.now(),
    }));
    tellOfSessionEnd(context, current);
  });
  await closeAction(context, record, problemWith(reaction));
  return 'changed';
}

async function restoreSession(context: PcrfContext, record: GxRecord, lastCell: string | undefined): Promise<void> {
  const present = await context.runtime.read(
    ({ ues, cells }) => (ues.get(record.ue)?.cell ?? cells.get(lastCell ?? ''))?.config.id,
  );
  const attach = attachmentOf(record, present ?? (await context.cells.find()), context.settings);
  const restore: Command = {
    op: 'restore',
    session: record.id,
    attach,
    flows: componentsOf(record).map(flowOf),
    defaultBearer: true,
  };
  const restored = { ...record, restoredAt: context.runtime.now() + 1 };
  // One that the engine cannot hold is let go of, and carries on at its gateway unmanaged.
  await context.registry.commit(record.id, [restore], ([result]) => (result?.outcome === 'ok' ? restored : null));
}

function withRecord(
  { registry }: PcrfContext,
  id: string,
  work: (current: GxRecord) => Promise<unknown>,
): Promise<unknown> {
  return registry.inTurn(id, async () => {
    const current = registry.get(id);
    return current && work(current);
  });
}
