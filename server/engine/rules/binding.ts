import { sameArp } from '../state/arps';
import { sessionOf, type Bearer, type Flow, type Session, type Ue } from '../state/model';
import type { Network } from '../state/network';
import { draftOf, replaced, without } from '../state/revise';
import type { Rulebook } from '../state/rulebook';
import { settle } from './settle';

export interface LiveFlow {
  readonly session: Session;
  readonly bearer: Bearer;
  readonly flow: Flow;
}

export function locateFlow(ue: Pick<Ue, 'sessions'>, flowId: string): LiveFlow {
  for (const session of ue.sessions) {
    for (const bearer of session.bearers) {
      for (const flow of bearer.flows) if (flow.id === flowId) return { session, bearer, flow };
    }
  }
  throw new Error(`Flow ${flowId} is not one of its UE's`);
}

/** The one of these bearers that a flow belongs on. */
export function findBearerFor(session: Session, bearers: readonly Bearer[], flow: Flow): Bearer | undefined {
  if (flow.ownBearer) return undefined;
  for (const bearer of bearers) {
    if (bearer.qci !== flow.qci || bearer.sharingId !== flow.sharingId || bearer.flows[0]?.ownBearer) continue;
    // Sharing may have raised the default bearer's ARP, so compare with the one that the session attached with.
    if (flow.sharingId !== undefined || sameArp(bearer.isDefault ? session.arp : bearer.arp, flow.arp)) return bearer;
  }
  return undefined;
}

/** Its rates follow once the session is settled. */
export function carrying(bearer: Bearer, flows: readonly Flow[], arp = bearer.arp): Bearer {
  const draft = draftOf(bearer);
  draft.flows = flows;
  draft.arp = arp;
  return draft;
}

/** The session's bearers, still to be settled. A dedicated bearer ends with its last flow. */
export function unbind({ session, bearer, flow }: LiveFlow): readonly Bearer[] {
  return bearer.flows.length > 1 || bearer.isDefault
    ? replaced(session.bearers, bearer, carrying(bearer, without(bearer.flows, flow)))
    : without(session.bearers, bearer);
}

export function withoutFlow(live: LiveFlow, rulebook: Rulebook): Session {
  return settle(live.session, unbind(live), rulebook);
}

export function withoutBearer(session: Session, { serial }: Bearer, rulebook: Rulebook): Session {
  const others = session.bearers.filter((other) => other.serial !== serial);
  return settle(session, others, rulebook);
}

export function endFlow(network: Network, ue: Ue, flowId: string): void {
  const live = locateFlow(ue, flowId);
  network.replaceSession(ue, live.session, withoutFlow(live, ue.cell.rulebook));
}

/** A default bearer takes its session along. */
export function endBearer(network: Network, bearer: Bearer): void {
  const ue = network.ueOf(bearer);
  const session = sessionOf(ue, bearer.session);
  if (bearer.isDefault) network.closeSession(ue, session);
  else network.replaceSession(ue, session, withoutBearer(session, bearer, ue.cell.rulebook));
}
