import type { Arp, Rates } from '../schemas/primitives';
import { sameArp } from '../state/arps';
import type { Bearer, Session } from '../state/model';
import { draftOf, reviseSession } from '../state/revise';
import type { Rulebook } from '../state/rulebook';
import { effectiveArp } from './sharing';

/** The session with these bearers, each with the ARP and rates that follow from its flows. */
export function settle(session: Session, bearers: readonly Bearer[], rulebook: Rulebook): Session {
  let settled = bearers;
  let index = 0;
  for (const bearer of bearers) {
    const next = settleBearer(bearer, effectiveArp(bearer, bearers, session, rulebook.policy), session, rulebook);
    if (next !== bearer) settled = settled.with(index, next);
    index += 1;
  }
  return settled === session.bearers ? session : reviseSession(session, settled);
}

function settleBearer(bearer: Bearer, arp: Arp, session: Session, rulebook: Rulebook): Bearer {
  // Nearly always true, and it saves reading the flows of bearers that a command did not touch.
  const ratesStand = bearer.capKbps === undefined && session.bearers.includes(bearer);
  if (ratesStand && sameArp(arp, bearer.arp)) return bearer;

  const demand = demandOf(bearer, session);
  const reportedCapKbps = reportedCapOf(bearer, arp, session, rulebook);
  const capKbps = lowerCap(ownCapOf(bearer, arp, demand, session, rulebook), reportedCapKbps);
  const dlKbps = Math.min(demand.dlKbps, capKbps ?? demand.dlKbps);
  const ulKbps = Math.min(demand.ulKbps, capKbps ?? demand.ulKbps);
  const capsStand = capKbps === bearer.capKbps && reportedCapKbps === bearer.reportedCapKbps;
  if (capsStand && sameArp(arp, bearer.arp) && dlKbps === bearer.dlKbps && ulKbps === bearer.ulKbps) return bearer;

  const draft = draftOf(bearer);
  draft.arp = arp;
  draft.dlKbps = dlKbps;
  draft.ulKbps = ulKbps;
  draft.capKbps = capKbps;
  draft.reportedCapKbps = reportedCapKbps;
  return draft;
}

/** A bearer's rates before any throttle. */
export function demandOf(bearer: Bearer, session: Session): Rates {
  let dlKbps = bearer.isDefault ? session.dlKbps : 0;
  let ulKbps = bearer.isDefault ? session.ulKbps : 0;
  for (const flow of bearer.flows) {
    dlKbps += flow.dlKbps;
    ulKbps += flow.ulKbps;
  }
  return { dlKbps, ulKbps };
}

function lowerCap(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? (a ?? b) : Math.min(a, b);
}

function reportedCapOf(
  { reportedCapKbps, qci }: Bearer,
  arp: Arp,
  session: Session,
  rulebook: Rulebook,
): number | undefined {
  const row = reportedCapKbps === undefined ? undefined : rulebook.reportedRow(session);
  return row && rulebook.matches({ qci, arp }, session, row) ? reportedCapKbps : undefined;
}

/** The cell's own cap, as opposed to a reported level's. */
function ownCapOf(bearer: Bearer, arp: Arp, demand: Rates, session: Session, rulebook: Rulebook): number | undefined {
  const isOwn = bearer.capKbps !== bearer.reportedCapKbps && capStillBinds(bearer, arp, demand, session, rulebook);
  return isOwn ? bearer.capKbps : undefined;
}

/** A throttle ends at once if no level may impose it any more, as when an emergency call raises the bearer's ARP. */
function capStillBinds(
  { capKbps, qci, isDefault }: Bearer,
  arp: Arp,
  demand: Rates,
  session: Session,
  rulebook: Rulebook,
): boolean {
  if (capKbps === undefined || Math.max(demand.dlKbps, demand.ulKbps) <= capKbps) return false;
  const anyLevelThrottles = isDefault && session.lastResortKbps !== undefined;
  return rulebook.policy.levels.some(
    (row) => (anyLevelThrottles || row.throttleKbps !== undefined) && rulebook.matches({ qci, arp }, session, row),
  );
}
