import type { Arp, Rates } from '../schemas/primitives';
import type { Bearer, Session } from '../state/model';
import { reviseBearer, reviseSession } from '../state/revise';
import type { Rulebook } from '../state/rulebook';
import { effectiveArp, sameArp } from './sharing';

/** The session with these bearers, each with the ARP and rates that follow from its flows. */
export function settle(session: Session, bearers: readonly Bearer[], rulebook: Rulebook): Session {
  const settled = bearers.map((bearer) => {
    const arp = effectiveArp(bearer, bearers, session, rulebook.policy);
    const demand = demandOf(bearer, session);
    const capKbps = capStillBinds(bearer, arp, demand, session, rulebook) ? bearer.capKbps : undefined;
    const dlKbps = Math.min(demand.dlKbps, capKbps ?? demand.dlKbps);
    const ulKbps = Math.min(demand.ulKbps, capKbps ?? demand.ulKbps);
    const unchanged =
      sameArp(arp, bearer.arp) && dlKbps === bearer.dlKbps && ulKbps === bearer.ulKbps && capKbps === bearer.capKbps;
    return unchanged ? bearer : reviseBearer(bearer, bearer.flows, arp, dlKbps, ulKbps, { capKbps });
  });
  const unchanged =
    settled.length === session.bearers.length && settled.every((bearer, index) => bearer === session.bearers[index]);
  return unchanged ? session : reviseSession(session, settled);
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

/** A throttle ends at once if no level may impose it any more, as when an emergency call raises the bearer's ARP. */
function capStillBinds(
  { capKbps, qci }: Bearer,
  arp: Arp,
  demand: Rates,
  session: Session,
  rulebook: Rulebook,
): boolean {
  if (capKbps === undefined || Math.max(demand.dlKbps, demand.ulKbps) <= capKbps) return false;
  return rulebook.policy.levels.some(
    (row) => row.throttleKbps !== undefined && rulebook.matches({ qci, arp }, session, row),
  );
}
