import type { AdmissionFacts, Decision, RefusalFacts, Subject } from '../decisions/decision';
import { decide, done, refused } from '../decisions/record';
import { isCritical, requestSubject } from '../decisions/subject';
import type { Room } from '../rules/admission';
import { checkBarring } from '../rules/barring';
import { endFlow, locateFlow, type Proposal } from '../rules/binding';
import { displace, spare } from '../rules/enforcement';
import { judge, type Obstacle } from '../rules/judgement';
import { findSacrifice, type OwnFlow } from '../rules/self-preemption';
import { MAX_BEARERS_PER_UE } from '../schemas/policy';
import type { Result } from '../schemas/result';
import { bearersOf, sessionOf, type Bearer, type CellState, type Flow, type Session } from '../state/model';
import type { Network } from '../state/network';

/** A session, a flow or a change to a flow that is sound in itself, and now needs a place. */
export interface Application {
  readonly session: Session;
  /** Undefined for an attach. */
  readonly flow: Flow | undefined;
  /** The bearer that carries the flow already. A newcomer has none. */
  readonly from: Bearer | undefined;
  /** The UE's live sessions. */
  readonly live: readonly Session[];
  readonly propose: (sessions: readonly Session[]) => Proposal;
}

interface Terms {
  readonly room: Room;
  readonly own?: { readonly flows: readonly OwnFlow[]; readonly averted: Obstacle };
}

export function admit(network: Network, cell: CellState, application: Application): Result {
  const { session, flow, from, live } = application;
  const proposal = application.propose(live);
  const terms = findTerms(cell, application, proposal);
  const observing = network.isObserving(cell);
  // Even an observing cell has only eleven bearer ids to give a UE.
  const outOfIds = observing && proposal.isNewBearer && bearersOf({ sessions: live }).length >= MAX_BEARERS_PER_UE;
  if (outOfIds) {
    return refused(network, cell, requestSubject(session, flow, cell.rulebook), {
      cause: 'UE_BEARER_LIMIT',
      limit: MAX_BEARERS_PER_UE,
    });
  }
  if (!('cause' in terms)) return grant(network, cell, application, proposal, terms);

  const subject = requestSubject(session, flow, cell.rulebook, from);
  if (!observing) return refused(network, cell, subject, terms);
  store(network, cell, proposal);
  // It would never have existed, so it must not be counted again as one that would have been dropped.
  if (proposal.isNewBearer) spare(network, proposal.bearer, 'DROP');
  return done([decide(network, cell, { kind: 'WOULD_REFUSE', subject, facts: terms })], proposal.bearer);
}

function findTerms(
  cell: CellState,
  { session, flow, from, live, propose }: Application,
  proposal: Proposal,
): Terms | RefusalFacts {
  const barred = from ? undefined : checkBarring(cell, proposal);
  if (barred) return barred;
  const verdict = judge(cell, live, live, proposal);
  if (!('cause' in verdict)) return { room: verdict };
  const sacrifice = from ? undefined : findSacrifice(cell, live, (flow ?? session).arp, propose);
  return sacrifice ? { room: sacrifice.room, own: { flows: sacrifice.flows, averted: verdict } } : verdict;
}

function grant(
  network: Network,
  cell: CellState,
  application: Application,
  first: Proposal,
  { room, own }: Terms,
): Result {
  const { session, flow, from } = application;
  const observing = network.isObserving(cell);
  const ended = own && !observing ? own.flows.map((each) => endOwnFlow(network, each)) : undefined;
  const proposal = ended ? application.propose(network.ueOf(session).sessions) : first;
  const { bearer } = proposal;
  store(network, cell, proposal);

  const displaces = room.victims.length > 0 || own !== undefined;
  const notable = flow && !from ? whyNotable(flow, bearer) : undefined;
  if (!displaces && !notable) return done([], bearer);

  const subject = requestSubject(session, flow, cell.rulebook, bearer);
  const decisions: Decision[] = [];
  for (const [index, each] of own?.flows.entries() ?? []) {
    if (!own || (observing && !spare(network, each.bearer, 'DROP'))) continue;
    const facts = {
      cause: 'ADMISSION',
      displacedBy: subject,
      averted: own.averted,
      bearerEnded: ended?.[index] ?? false,
    } as const;
    decisions.push(
      decide(network, cell, { kind: observing ? 'WOULD_DROP' : 'DROP', subject: ownSubject(cell, each), facts }),
    );
  }
  decisions.push(...displace(network, cell, room, { ...subject, arp: bearer.arp }));

  const cause = displaces && !observing ? 'PREEMPTED_OTHERS' : notable;
  if (cause) {
    const facts: AdmissionFacts = {
      cause,
      displaced: observing ? 0 : room.victims.length,
      endedOwnFlows: ended?.length ?? 0,
      effectiveArp: bearer.arp,
      joinedFlows: Math.max(0, bearer.flows.length - 1),
    };
    decisions.push(decide(network, cell, { kind: 'ADMISSION', subject, facts }));
  }
  return done(decisions, bearer);
}

function store(network: Network, cell: CellState, { session }: Proposal): void {
  const ue = network.ueBySession.get(session.id);
  if (ue) network.replaceSession(ue, sessionOf(ue, session.id), session);
  else network.openSession(cell, session);
}

/** Tells whether its bearer ended with it. */
function endOwnFlow(network: Network, { session, flow }: OwnFlow): boolean {
  const ue = network.ueOf(session);
  const { bearer } = locateFlow(ue, flow.id);
  endFlow(network, ue, flow.id);
  return !bearer.isDefault && bearer.flows.length === 1;
}

function ownSubject(cell: CellState, { session, flow, bearer }: OwnFlow): Subject {
  return requestSubject(session, flow, cell.rulebook, bearer);
}

/** Routine admissions are far too many to keep, and nobody asks why they happened. */
function whyNotable(flow: Flow, bearer: Bearer): AdmissionFacts['cause'] | undefined {
  if (bearer.sharingId !== undefined && bearer.flows.length > 1) return 'SHARED_PRIORITY';
  return isCritical(flow) ? 'CRITICAL' : undefined;
}
