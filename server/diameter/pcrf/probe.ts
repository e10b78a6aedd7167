import { APPLICATION } from '../codec/dictionary';
import type { PcrfContext } from './context';
import { EVENT_TRIGGERS, forgetInTurn } from './gx';
import { reAuthorise } from './re-auth';

const PROBES_PER_ROUND = 100;

/** Asks after sessions that have been silent for long, with a RAR that changes nothing. A lost CCR-T leaves such sessions. */
export async function probeSilentSessions(context: PcrfContext): Promise<void> {
  const { registry, runtime, node, settings } = context;
  const silentSince = runtime.now() - settings.probeAfterSeconds * 1_000;
  const due = [];
  for (const record of registry.all()) {
    if (record.heardAt < silentSince && node.routeTo(APPLICATION.gx, record.origin)) due.push(record);
    if (due.length === PROBES_PER_ROUND) break;
  }
  await Promise.all(
    due.map(async (record) => {
      const isGone = record.released ?? (await reAuthorise(node, record, EVENT_TRIGGERS)).kind === 'unknown session';
      if (isGone) return forgetInTurn(context, record.id);
      // Whatever the answer, or none, its turn comes again after another long silence.
      await registry.inTurn(record.id, async () => {
        const current = registry.get(record.id);
        if (current) await registry.commit(record.id, [], () => ({ ...current, heardAt: runtime.now() }));
      });
    }),
  );
}
