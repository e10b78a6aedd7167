import { APPLICATION } from '../codec/dictionary';
import type { PcrfContext } from './context';
import { forgetSession, honourRuleReports } from './endings';
import { EVENT_TRIGGERS, writeChanges, type Changes } from './provision';
import { reAuthorise } from './re-auth';
import type { GxRecord } from './record';

const DOUBT_SECONDS = 30;

export function isProbeDue(
  { settings, runtime }: PcrfContext,
  { heardAt, doubts }: GxRecord,
  now = runtime.now(),
): boolean {
  const { probeAfterSeconds } = settings;
  return (
    now - heardAt > probeAfterSeconds * 1_000 ||
    (doubts !== undefined && now - doubts.since > Math.min(DOUBT_SECONDS, probeAfterSeconds) * 1_000)
  );
}

/** Those that are due and can be reached. */
export function* sessionsToProbe(context: PcrfContext): Generator<string> {
  const reachable = new Map<string, boolean>();
  const now = context.runtime.now();
  for (const record of context.registry.all()) {
    if (!isProbeDue(context, record, now)) continue;
    const { host } = record.origin;
    if (!reachable.has(host)) reachable.set(host, context.node.routeTo(APPLICATION.gx, record.origin) !== undefined);
    if (reachable.get(host)) yield record.id;
  }
}

/**
 * Asks after a session with a RAR that only repeats what the gateway ought to have. That finds the sessions which a lost
 * CCR-T leaves, and puts right whatever a message that went unanswered did or failed to do.
 */
export async function probe(context: PcrfContext, record: GxRecord): Promise<void> {
  const { registry, runtime, node } = context;
  const avps = [...EVENT_TRIGGERS, ...writeChanges(record, record.provisioned, inDoubt(record))];
  const reaction = record.released ? undefined : await reAuthorise(node, record, avps);
  await registry.revisit(record, async (current) => {
    if (!reaction || reaction.kind === 'unknown session') return forgetSession(context, current);
    const now = runtime.now();
    // Whatever the answer, or none, its turn comes again only after another wait.
    const after =
      'reports' in reaction
        ? { ...(await honourRuleReports(context, current, { ...reaction.reports, active: [] })), doubts: undefined }
        : { ...current, doubts: current.doubts && { ...current.doubts, since: now } };
    await registry.commit(record.id, [], () => ({ ...after, heardAt: now }));
  });
}

/** For changes of which we cannot be sure what the gateway has made. */
export function withDoubts(record: GxRecord, changes: Changes, now: number): GxRecord {
  const { rules = [], defaultArp = false, cap = false } = record.doubts ?? {};
  const doubts = {
    since: now,
    rules: [...new Set([...rules, ...changes.removed, ...changes.added, ...changes.altered])],
    defaultArp: defaultArp || changes.defaultArp,
    cap: cap || changes.cap,
  };
  return { ...record, doubts };
}

function inDoubt({ doubts, provisioned }: GxRecord): Changes {
  const { rules = [], defaultArp = false, cap = false } = doubts ?? {};
  return {
    removed: rules.filter((name) => !provisioned.rules[name]),
    added: [],
    altered: rules.filter((name) => provisioned.rules[name]),
    defaultArp,
    cap,
  };
}
