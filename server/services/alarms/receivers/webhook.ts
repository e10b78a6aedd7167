import { createHmac, randomUUID } from 'node:crypto';
import type { AlarmReceiver, Prisma } from '@/server/db/generated/client';
import { isoTime, publish } from '../publish';
import { eventIn } from '../store';
import { minRankOf, TEST_WORDS, type Channel, type Delivery } from './channel';
import { postJson } from './post';

export const MOST_WAITING = 5_000;
const EVENTS_PER_DELIVERY = 200;

/** By the peak, so that a receiver that was told of an alarm also hears of its easing and its end. */
export function waitingFor(receiver: AlarmReceiver, upTo: number): Prisma.AlarmEventWhereInput {
  return { id: { gt: receiver.sentUpTo, lte: upTo }, type: { not: 'note' }, peakRank: { gte: minRankOf(receiver) } };
}

/** One request for each event, in order, and at least once. */
export const webhook: Channel = {
  async deliver(delivery) {
    const { basics, receiver, upTo, advance } = delivery;
    const { alarmEvent } = basics.db;
    const where = waitingFor(receiver, upTo);
    const abandoned = Math.max(0, (await alarmEvent.count({ where })) - MOST_WAITING);
    const rows = await alarmEvent.findMany({
      where,
      orderBy: { id: 'asc' },
      skip: abandoned,
      take: EVENTS_PER_DELIVERY,
    });
    if (abandoned > 0 && rows[0]) await advance({ sentUpTo: Number(rows[0].id) - 1, abandoned });

    for (const row of rows) {
      const { id, type, at, text, alarm } = eventIn(row);
      await send(delivery, { id: row.uuid, type: `alarm.${type}`, at, text, alarm: publish(basics, alarm) });
      await advance({ sentUpTo: id, delivered: true });
    }
    if (rows.length < EVENTS_PER_DELIVERY) await advance({ sentUpTo: upTo });
  },

  test(delivery) {
    return send(delivery, { id: randomUUID(), type: 'test', at: Date.now(), text: TEST_WORDS.summary, alarm: null });
  },
};

function send(
  { basics, receiver: { url, secret }, signal }: Delivery,
  event: { id: string; type: string; at: number; text: string; alarm: object | null },
): Promise<void> {
  const body = JSON.stringify({ ...event, at: isoTime(event.at), simulated: basics.kind !== 'real' });
  const headers: Record<string, string> = { 'Headroom-Event-Id': event.id };
  if (secret) headers['Headroom-Signature'] = `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
  return postJson(new URL(url), body, { headers, signal });
}
