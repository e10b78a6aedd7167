import type { Arp } from '../schemas/primitives';
import type { Bearer, Flow, Session } from './model';

// Written out field by field: in Node 20 a spread copy takes a new hidden class, which slows every rule that reads it.

export function reviseBearer(
  bearer: Bearer,
  flows: readonly Flow[],
  arp: Arp = bearer.arp,
  dlKbps = bearer.dlKbps,
  ulKbps = bearer.ulKbps,
  throttle: Pick<Bearer, 'capKbps'> = bearer,
): Bearer {
  const { ue, session, id, serial, qci, gbr, isDefault, sharingId, since, spared } = bearer;
  const { capKbps } = throttle;
  return {
    ue,
    session,
    id,
    serial,
    qci,
    gbr,
    arp,
    isDefault,
    sharingId,
    dlKbps,
    ulKbps,
    flows,
    since,
    capKbps,
    spared,
  };
}

export function reviseSession(session: Session, bearers: readonly Bearer[]): Session {
  const { id, ue, qci, arp, dlKbps, ulKbps, apn, ip, since } = session;
  return { id, ue, qci, arp, dlKbps, ulKbps, apn, ip, since, bearers };
}
