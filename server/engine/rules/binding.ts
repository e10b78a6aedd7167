import { isGbr } from '../schemas/policy';
import { sessionOf, type Bearer, type Flow, type Session, type Ue } from '../state/model';
import type { Network } from '../state/network';
import { reviseBearer } from '../state/revise';
import type { Rulebook } from '../state/rulebook';
import { settle } from './settle';
import { sameArp } from './sharing';

const FIRST_BEARER_ID = 5;

/** A session as a command would leave it, for the rules to judge. */
export interface Proposal {
  readonly session: Session;
  /** The bearer that would carry the flow or session in question. */
  readonly bearer: Bearer;
  readonly isNewBearer: boolean;
}

/** Past 15 only for a UE that is full, whose proposal the bearer limit then refuses. */
export function lowestFreeBearerId(sessions: readonly Session[]): number {
  let taken = 0;
  for (const session of sessions) for (const bearer of session.bearers) taken |= 1 << bearer.id;
  let id = FIRST_BEARER_ID;
  while (taken & (1 << id)) id += 1;
  return id;
}

export function locateFlow(ue: Ue, flowId: string): { session: Session; bearer: Bearer; flow: Flow } {
  for (const session of ue.sessions) {
    for (const bearer of session.bearers) {
      for (const flow of bearer.flows) if (flow.id === flowId) return { session, bearer, flow };
    }
  }
  throw new Error(`Flow ${flowId} is not one of its UE's`);
}

export function proposeNewFlow(network: Network, ue: Ue, session: Session, flow: Flow): Proposal {
  return bind(network, ue, session, session.bearers, flow);
}

export function proposeChangedFlow(network: Network, ue: Ue, session: Session, from: Bearer, flow: Flow): Proposal {
  const home = findBearerFor(session, session.bearers, flow);
  const changesInPlace = !home && !from.isDefault && from.flows.length === 1;
  if (home !== from && !changesInPlace)
    return bind(network, ue, session, without(session.bearers, from, flow.id), flow);

  const flows = from.flows.map((other) => (other.id === flow.id ? flow : other));
  const index = session.bearers.indexOf(from);
  const changed = reviseBearer(from, flows, changesInPlace ? flow.arp : from.arp);
  return propose(ue, session, session.bearers.with(index, changed), index, false);
}

export function withoutFlow(session: Session, flowId: string, rulebook: Rulebook): Session {
  const from = session.bearers.find((bearer) => bearer.flows.some((flow) => flow.id === flowId));
  return from ? settle(session, without(session.bearers, from, flowId), rulebook) : session;
}

export function withoutBearer(session: Session, { serial }: Bearer, rulebook: Rulebook): Session {
  return settle(
    session,
    session.bearers.filter((other) => other.serial !== serial),
    rulebook,
  );
}

export function endFlow(network: Network, ue: Ue, flowId: string): void {
  const { session, bearer } = locateFlow(ue, flowId);
  network.replaceSession(ue, session, settle(session, without(session.bearers, bearer, flowId), ue.cell.rulebook));
}

/** A default bearer takes its session along. */
export function endBearer(network: Network, bearer: Bearer): void {
  const ue = network.ueOf(bearer);
  const session = sessionOf(ue, bearer.session);
  if (bearer.isDefault) network.closeSession(ue, session);
  else network.replaceSession(ue, session, withoutBearer(session, bearer, ue.cell.rulebook));
}

function findBearerFor(session: Session, bearers: readonly Bearer[], flow: Flow): Bearer | undefined {
  return bearers.find((bearer) => {
    if (bearer.qci !== flow.qci || bearer.sharingId !== flow.sharingId) return false;
    // Sharing may have raised the default bearer's ARP, so compare with the one that the session attached with.
    return flow.sharingId !== undefined || sameArp(bearer.isDefault ? session.arp : bearer.arp, flow.arp);
  });
}

function bind(network: Network, ue: Ue, session: Session, bearers: readonly Bearer[], flow: Flow): Proposal {
  const home = findBearerFor(session, bearers, flow);
  if (home) {
    const index = bearers.indexOf(home);
    return propose(ue, session, bearers.with(index, reviseBearer(home, [...home.flows, flow])), index, false);
  }
  const created: Bearer = {
    ue: ue.imsi,
    session: session.id,
    id: lowestFreeBearerId(ue.sessions),
    serial: network.nextBearerSerial,
    qci: flow.qci,
    gbr: isGbr(ue.cell.rulebook.qciOf(flow)),
    arp: flow.arp,
    isDefault: false,
    sharingId: flow.sharingId,
    dlKbps: flow.dlKbps,
    ulKbps: flow.ulKbps,
    flows: [flow],
    since: network.now,
    capKbps: undefined,
    spared: undefined,
  };
  return propose(ue, session, [...bearers, created], bearers.length, true);
}

function propose(ue: Ue, current: Session, bearers: readonly Bearer[], index: number, isNewBearer: boolean): Proposal {
  const session = settle(current, bearers, ue.cell.rulebook);
  const bearer = session.bearers[index];
  if (!bearer) throw new Error('A proposal lost its bearer');
  return { session, bearer, isNewBearer };
}

/** A dedicated bearer ends with its last flow. */
function without(bearers: readonly Bearer[], from: Bearer, flowId: string): readonly Bearer[] {
  const flows = from.flows.filter((flow) => flow.id !== flowId);
  const index = bearers.indexOf(from);
  return flows.length > 0 || from.isDefault
    ? bearers.with(index, reviseBearer(from, flows))
    : bearers.toSpliced(index, 1);
}
