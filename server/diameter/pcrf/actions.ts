import type { PcrfContext } from './context';
import type { GxRecord } from './record';

type Log = Pick<PcrfContext, 'db' | 'runtime' | 'pulses'>;

/** Notes an action as pending. One that is still pending for the session, from before a restart too, is taken up again. */
export async function openAction(
  { db, runtime, pulses }: Log,
  { id: session, ue, origin }: GxRecord,
  summary: string,
): Promise<void> {
  const { count } = await db.gatewayAction.updateMany({ where: { ue, session, status: 'PENDING' }, data: { summary } });
  if (count === 0) {
    await db.gatewayAction.create({
      data: { at: new Date(runtime.now()), ue, session, gateway: origin.host, summary, status: 'PENDING' },
    });
  }
  pulses.touch('signalling');
}

/** Without a problem, it is confirmed. */
export async function closeAction(
  { db, pulses }: Log,
  { id: session, ue }: Pick<GxRecord, 'id' | 'ue'>,
  problem?: string,
): Promise<void> {
  const data = { status: problem === undefined ? 'CONFIRMED' : 'FAILED', problem: problem ?? null };
  await db.gatewayAction.updateMany({ where: { ue, session, status: 'PENDING' }, data });
  pulses.touch('signalling');
}

/** The sessions that had an action under way when the server last stopped. */
export function sessionsWithPendingActions({ db }: Log): Promise<{ session: string; ue: string }[]> {
  return db.gatewayAction.findMany({ where: { status: 'PENDING' }, select: { session: true, ue: true } });
}
