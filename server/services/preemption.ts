import type { Transaction } from '@/server/db/client';
import type { RefusalReason, Result } from '@/server/engine';
import { audit } from './audit';
import type { Context } from './context';
import { ConflictError, NotFoundError } from './errors';
import type { Preemption } from './schemas/controls';

const OBSTACLES: Partial<Record<RefusalReason, string>> = {
  PROTECTED: 'That bearer is protected, or its session would take a protected one along.',
  OBSERVING: 'Its cell is only observing, so nothing may be dropped there.',
};

/** Drops a bearer by hand. A default bearer takes its session along. */
export async function preemptBearer(context: Context, preemption: Preemption): Promise<Pick<Result, 'dropped'>> {
  const [result] = await context.runtime.submit([{ op: 'preempt', ...preemption, by: context.actor.name }], {
    alongside: (tx, results) => record(context, tx, results, preemption.reason),
  });
  if (result?.outcome === 'ok') return { dropped: result.dropped };
  const obstacle = result?.reason && OBSTACLES[result.reason];
  throw obstacle ? new ConflictError(obstacle) : new NotFoundError('That bearer has already ended.');
}

async function record(
  { actor, pseudonyms }: Context,
  tx: Transaction,
  [result]: Result[],
  reason: string,
): Promise<void> {
  // The chosen bearer goes last.
  const chosen = result?.decisions.at(-1);
  if (!chosen) return;
  const { ue, service, qci, arp, dlKbps, ulKbps, wholeSession } = chosen.subject;
  await audit(tx, actor, {
    action: 'bearer.preempt',
    target: chosen.cell,
    summary: `Pre-empted ${wholeSession ? 'a session' : service} at ARP ${arp.level} by hand: ${reason}`,
    before: { ueRef: pseudonyms.refOf(ue), service, qci, arp, dlKbps, ulKbps },
  });
}
