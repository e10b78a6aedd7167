import type { Policy } from '../schemas/policy';
import type { Bearer, Session } from '../state/model';
import { reviseBearer, reviseSession } from '../state/revise';
import { effectiveArp, sameArp } from './sharing';

/** The session with these bearers, each with the ARP and rates that follow from its flows. */
export function settle(session: Session, bearers: readonly Bearer[], policy: Policy): Session {
  const settled = bearers.map((bearer) => {
    const arp = effectiveArp(bearer, bearers, session, policy);
    let dlKbps = bearer.isDefault ? session.dlKbps : 0;
    let ulKbps = bearer.isDefault ? session.ulKbps : 0;
    for (const flow of bearer.flows) {
      dlKbps += flow.dlKbps;
      ulKbps += flow.ulKbps;
    }
    const unchanged = sameArp(arp, bearer.arp) && dlKbps === bearer.dlKbps && ulKbps === bearer.ulKbps;
    return unchanged ? bearer : reviseBearer(bearer, bearer.flows, arp, dlKbps, ulKbps);
  });
  const unchanged =
    settled.length === session.bearers.length && settled.every((bearer, index) => bearer === session.bearers[index]);
  return unchanged ? session : reviseSession(session, settled);
}
