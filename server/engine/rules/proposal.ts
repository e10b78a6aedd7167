import { isGbr } from '../schemas/policy';
import { sessionOf, type Bearer, type CellState, type Flow, type Session } from '../state/model';
import { appended, NO_FLOWS, replaced, reviseSession } from '../state/revise';
import { carrying, findBearerFor, unbind, type LiveFlow } from './binding';
import { settle } from './settle';

const FIRST_BEARER_ID = 5;

/** A session, a flow or a change to a flow that is sound in itself, and now needs a place. */
export interface Application {
  readonly cell: CellState;
  /** The UE's live sessions. */
  readonly live: readonly Session[];
  readonly session: Session;
  /** Undefined for an attach. */
  readonly flow: Flow | undefined;
  /** The flow as it is now. A newcomer has none. */
  readonly current: LiveFlow | undefined;
  /** For a bearer that has to be created. */
  readonly serial: number;
}

/** A session as a command would leave it, for the rules to judge. */
export interface Proposal {
  /** The UE's sessions that it was made from: the live ones, unless the UE would give some flows up. */
  readonly basis: readonly Session[];
  readonly session: Session;
  /** The bearer that would carry the flow or session in question. */
  readonly bearer: Bearer;
  readonly isNewBearer: boolean;
}

export function propose(application: Application, basis: readonly Session[], now: number): Proposal {
  const { flow, current } = application;
  if (!flow) {
    const bearer = newBearer(application, basis, now);
    return { basis, session: reviseSession(application.session, [bearer]), bearer, isNewBearer: true };
  }

  const session =
    basis === application.live ? application.session : sessionOf({ sessions: basis }, application.session.id);
  const home = findBearerFor(session, session.bearers, flow);
  if (current && staysOn(current.bearer, home)) {
    const { bearer } = current;
    const changed = carrying(bearer, replaced(bearer.flows, current.flow, flow), home ? bearer.arp : flow.arp);
    return settled(application, basis, session, replaced(session.bearers, bearer, changed), changed);
  }

  const others = current ? unbind(current) : session.bearers;
  const bearer = home ? carrying(home, appended(home.flows, flow)) : newBearer(application, basis, now);
  return settled(application, basis, session, home ? replaced(others, home, bearer) : appended(others, bearer), bearer);
}

/** A flow that is alone on a dedicated bearer, and has no other to go to, takes that bearer with it to its new ARP. */
function staysOn(bearer: Bearer, home: Bearer | undefined): boolean {
  return home ? home === bearer : !bearer.isDefault && bearer.flows.length === 1;
}

function settled(
  { cell, serial }: Application,
  basis: readonly Session[],
  before: Session,
  bearers: readonly Bearer[],
  carrier: Bearer,
): Proposal {
  const session = settle(before, bearers, cell.rulebook);
  const bearer = session.bearers[bearers.indexOf(carrier)];
  if (!bearer) throw new Error('A proposal lost its bearer');
  return { basis, session, bearer, isNewBearer: bearer.serial === serial };
}

/** A dedicated bearer for the flow or, without one, the session's default bearer. */
function newBearer({ cell, session, flow, serial }: Application, basis: readonly Session[], now: number): Bearer {
  const asked = flow ?? session;
  return {
    ue: session.ue,
    session: session.id,
    id: lowestFreeBearerId(basis),
    serial,
    qci: asked.qci,
    gbr: isGbr(cell.rulebook.qciOf(asked)),
    arp: asked.arp,
    isDefault: !flow,
    sharingId: flow?.sharingId,
    dlKbps: asked.dlKbps,
    ulKbps: asked.ulKbps,
    flows: flow ? [flow] : NO_FLOWS,
    since: now,
    capKbps: undefined,
    reportedCapKbps: undefined,
    spared: undefined,
  };
}

/** Past 15 only for a UE that is full, whose proposal the bearer limit then refuses. */
function lowestFreeBearerId(sessions: readonly Session[]): number {
  let taken = 0;
  for (const session of sessions) for (const bearer of session.bearers) taken |= 1 << bearer.id;
  let id = FIRST_BEARER_ID;
  while (taken & (1 << id)) id += 1;
  return id;
}
