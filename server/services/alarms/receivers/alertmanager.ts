import { MINUTE_MS } from '@/lib/time';
import { isoTime } from '../publish';
import { alarmIn, eventIn } from '../store';
import { alertsFor, LEASE_MS, type Alert } from './alerts';
import { minRankOf, TEST_WORDS, type Channel, type Delivery } from './channel';
import { postJson } from './post';

const ALERTS_PER_REQUEST = 500;

/** It is told how things stand, not what happened, so it never has a backlog. */
export const alertmanager: Channel = {
  repeatEveryMs: MINUTE_MS,

  async deliver(delivery, isRepeat) {
    const { basics, receiver, upTo, advance } = delivery;
    const { db } = basics;
    const now = Date.now();
    const changed = isRepeat ? {} : { events: { some: { id: { gt: receiver.sentUpTo } } } };
    const open = await db.alarm.findMany({ where: { clearedAt: null, ...changed } });
    // An end is repeated for as long as a lease lasts. After that, the alert has ended in any case.
    const events = await db.alarmEvent.findMany({
      where: { at: { gt: new Date(now - LEASE_MS) }, type: { not: 'note' }, alarm: changed },
      orderBy: { id: 'asc' },
    });
    const minRank = minRankOf(receiver);
    const alerts = alertsFor(basics, { open: open.map(alarmIn), events: events.map(eventIn), minRank, now });

    // An empty repeat is sent too: it shows whether the receiver is there before an alarm needs it.
    const delivered = isRepeat || alerts.length > 0;
    if (delivered) {
      do await send(delivery, alerts.splice(0, ALERTS_PER_REQUEST));
      while (alerts.length > 0);
    }
    await advance({ sentUpTo: upTo, delivered });
  },

  test(delivery) {
    const { basics, receiver } = delivery;
    const now = Date.now();
    return send(delivery, [
      {
        labels: {
          alertname: 'HeadroomTest',
          severity: receiver.minSeverity,
          simulated: String(basics.kind !== 'real'),
        },
        annotations: { summary: TEST_WORDS.title, description: TEST_WORDS.summary },
        startsAt: isoTime(now),
        endsAt: isoTime(now + 2 * MINUTE_MS),
        generatorURL: `${basics.consoleUrl}/settings/alarms`,
      },
    ]);
  },
};

/** The address may be Alertmanager's own, with any prefix, or that of its API. */
function send({ receiver, signal }: Delivery, alerts: readonly Alert[]): Promise<void> {
  const url = new URL(receiver.url);
  url.pathname = `${url.pathname.replace(/(\/api\/v2(\/alerts)?)?\/?$/, '')}/api/v2/alerts`;
  return postJson(url, JSON.stringify(alerts), { signal });
}
