import type { Session, Ue } from '@/server/engine';
import type { Handsets } from './handsets';
import type { Population } from './population';
import { findService, RESPONDER_KIT } from './services';
import type { Site } from './sites';
import { APNS, serialIn, sessionIdOf, type Apn, type Device } from './subscribers';

function deviceWith(apns: readonly Apn[]): Device {
  if (apns.includes('mcx')) return 'responder';
  if (apns.includes('iot')) return 'sensor';
  if (apns.includes('ims')) return 'phone';
  return apns.includes('internet') ? 'tablet' : 'guest';
}

/** Carries on with the sessions and flows that an earlier simulation left on a UE. Anybody else's are left alone. */
export function adopt(ue: Ue, site: Site, population: Population, handsets: Handsets): void {
  const visit = ue.sessions.map(({ id }) => serialIn(id)).find((serial) => serial !== undefined);
  if (visit === undefined) return;
  const sessions = new Map<Apn, Session>();
  for (const apn of APNS) {
    const session = ue.sessions.find(({ id }) => id === sessionIdOf({ visit }, apn));
    if (session) sessions.set(apn, session);
  }

  const subscriber = population.enrol(site, deviceWith([...sessions.keys()]), ue.imsi, visit);
  for (const [apn, session] of sessions) {
    handsets.openSession(subscriber, apn, true);
    for (const flow of session.bearers.flatMap(({ flows }) => flows)) {
      const service = findService(apn, flow.service);
      if (service && serialIn(flow.id) !== undefined) population.resume(subscriber, service, flow);
    }
  }
  population.switchOn(subscriber);
  if (subscriber.device !== 'responder') return;
  for (const service of RESPONDER_KIT) {
    if (!subscriber.activities.some((activity) => activity.service === service)) population.begin(subscriber, service);
  }
}
