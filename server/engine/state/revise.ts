import { internArp } from './arps';
import type { Bearer, Flow, Session } from './model';

// Written out field by field: in Node 20 a spread copy takes a new hidden class, which slows every rule that reads it.

export const NO_FLOWS: readonly Flow[] = [];
export const NO_BEARERS: readonly Bearer[] = [];

type Draft = { -readonly [Field in keyof Bearer]: Bearer[Field] };

/** A copy for the caller to change before anything else sees it. */
export function draftOf(bearer: Bearer): Draft {
  return {
    ue: bearer.ue,
    session: bearer.session,
    id: bearer.id,
    serial: bearer.serial,
    qci: bearer.qci,
    gbr: bearer.gbr,
    arp: bearer.arp,
    isDefault: bearer.isDefault,
    sharingId: bearer.sharingId,
    dlKbps: bearer.dlKbps,
    ulKbps: bearer.ulKbps,
    flows: bearer.flows,
    since: bearer.since,
    capKbps: bearer.capKbps,
    reportedCapKbps: bearer.reportedCapKbps,
    spared: bearer.spared,
  };
}

export function reviseSession(session: Session, bearers: readonly Bearer[], arp = session.arp): Session {
  const { id, ue, qci, dlKbps, ulKbps, apn, ip, estimatedDemand, lastResortKbps, reported, since } = session;
  return { id, ue, qci, arp, dlKbps, ulKbps, apn, ip, estimatedDemand, lastResortKbps, reported, since, bearers };
}

/** Stored JSON lacks the undefined fields and has the rest in any order. This gives it the shape of live state. */
export function reviveSession(stored: Session): Session {
  const bearers = stored.bearers.map((bearer) => {
    const draft = draftOf(bearer);
    draft.ue = stored.ue;
    draft.session = stored.id;
    draft.arp = internArp(bearer.arp);
    draft.flows = bearer.flows.length > 0 ? bearer.flows.map(reviveFlow) : NO_FLOWS;
    return draft;
  });
  return reviseSession(stored, bearers, internArp(stored.arp));
}

export function reviveFlow({ id, qci, arp, dlKbps, ulKbps, sharingId, service, ownBearer, since }: Flow): Flow {
  return { id, qci, arp: internArp(arp), dlKbps, ulKbps, sharingId, service, ownBearer, since };
}

/** A spread would reserve room for sixteen more items, in each of a million short lists. */
export function appended<Item>(items: readonly Item[], item: Item): Item[] {
  return items.toSpliced(items.length, 0, item);
}

export function without<Item>(items: readonly Item[], item: Item): Item[] {
  return items.toSpliced(items.indexOf(item), 1);
}

export function replaced<Item>(items: readonly Item[], item: Item, next: Item): Item[] {
  return items.with(items.indexOf(item), next);
}
