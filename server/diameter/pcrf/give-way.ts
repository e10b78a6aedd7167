import type { Command, Decision } from '@/server/engine';
import { attachmentOf, flowOf } from './commands';
import type { PcrfContext } from './context';
import { forgetRules } from './endings';
import { withDoubts } from './probe';
import type { Changes } from './provision';
import { componentsOf, type GxRecord, type Provision } from './record';

// Where a gateway will not do as the engine decided, the engine gives way. Each of these must run in its session's turn.

/** What was to be dropped or slowed is restored, and the engine takes the next candidate. What was to be added is lost. */
export async function giveWay(
  context: PcrfContext,
  current: GxRecord,
  wanted: Provision,
  changes: Changes,
): Promise<void> {
  const had = current.provisioned;
  const isSlower = (now = Infinity, before = Infinity): boolean => now < before;
  const slowed = changes.altered.filter((name) => isSlower(wanted.rules[name]?.capKbps, had.rules[name]?.capKbps));
  const spared = componentsOf(current).filter(
    ({ rule, filters }) => filters.length > 0 && (changes.removed.includes(rule) || slowed.includes(rule)),
  );
  const sparesDefault = isSlower(wanted.capKbps, had.capKbps);
  const restore: Command[] =
    spared.length > 0 || sparesDefault
      ? [{ op: 'restore', session: current.id, flows: spared.map(flowOf), defaultBearer: sparesDefault }]
      : [];

  // The rest is counted as sent, since asking again at once would get the same answer. A probe repeats it later.
  const kept = Object.entries(had.rules).filter(([name]) => spared.some(({ rule }) => rule === name));
  const rest = Object.entries(wanted.rules).filter(([name]) => !changes.added.includes(name));
  const provisioned = {
    ...wanted,
    capKbps: sparesDefault ? had.capKbps : wanted.capKbps,
    rules: Object.fromEntries([...rest, ...kept]),
  };
  const record = changes.added.length > 0 ? await forgetRules(context, current, changes.added) : current;
  const after = withDoubts({ ...record, provisioned }, changes, context.runtime.now());
  await context.registry.commit(current.id, restore, () => after);

  // A flow that the engine could not take back would otherwise be asked about for ever.
  const lost = await context.runtime.read(({ ueByFlow, ueBySession }) =>
    ueBySession.has(current.id) ? spared.flatMap(({ rule }) => (ueByFlow.has(rule) ? [] : [rule])) : [],
  );
  if (lost.length > 0) await forgetRules(context, after, lost);
}

/** It comes back with the demand that it was dropped with, or nobody would have to go in its place. */
export async function restoreSession(
  context: PcrfContext,
  record: GxRecord,
  drop: Pick<Decision, 'cell' | 'subject'> | undefined,
): Promise<void> {
  const present = await context.runtime.read(
    ({ ues, cells }) => (ues.get(record.ue)?.cell ?? cells.get(drop?.cell ?? ''))?.config.id,
  );
  const attach = attachmentOf(record, present ?? (await context.cells.find()), context.settings);
  const restore: Command = {
    op: 'restore',
    session: record.id,
    attach: { ...attach, dlKbps: drop?.subject.dlKbps, ulKbps: drop?.subject.ulKbps },
    flows: componentsOf(record).map(flowOf),
    defaultBearer: true,
  };
  await context.registry.commit(record.id, [restore], ([result]) =>
    result?.outcome === 'ok' ? { ...record, restoredAt: context.runtime.now() + 1 } : { ...record, unmanaged: true },
  );
}
