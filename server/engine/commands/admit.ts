import type { AdmissionFacts, Decision, RefusalFacts, Subject } from '../decisions/decision';
import { decide, done, refused } from '../decisions/record';
import { isCritical, requestSubject } from '../decisions/subject';
import type { Room } from '../rules/admission';
import { checkBarring } from '../rules/barring';
import { displace, giveUp, spare } from '../rules/enforcement';
import { judge, type Obstacle } from '../rules/judgement';
import { propose, type Application, type Proposal } from '../rules/proposal';
import { findSacrifice, type Sacrifice } from '../rules/self-preemption';
import { slotsUsed } from '../rules/ue-limits';
import { MAX_BEARERS_PER_UE } from '../schemas/policy';
import type { Result } from '../schemas/result';
import { sessionOf, type Bearer } from '../state/model';
import type { Network } from '../state/network';

/** Even an observing cell has only so many bearer ids to give a UE. */
const OUT_OF_IDS: RefusalFacts = { cause: 'UE_BEARER_LIMIT', limit: MAX_BEARERS_PER_UE };

export function admit(network: Network, application: Application): Result {
  const { cell, live, current } = application;
  const proposal = propose(application, live, network.now);
  if (
    network.isObserving(cell) &&
    proposal.isNewBearer &&
    slotsUsed(live, cell.rulebook).bearers >= MAX_BEARERS_PER_UE
  ) {
    return refuse(network, application, OUT_OF_IDS);
  }

  const barred = current ? undefined : checkBarring(cell, proposal);
  if (barred) return turnAway(network, application, proposal, barred);
  const verdict = judge(application, proposal);
  if (!('cause' in verdict)) return grant(network, application, proposal, verdict);
  const sacrifice = findSacrifice(application, network.now);
  return sacrifice
    ? grantAtOwnCost(network, application, proposal, sacrifice, verdict)
    : turnAway(network, application, proposal, verdict);
}

/** In any cell, observing or not. */
export function refuse(network: Network, application: Application, facts: RefusalFacts): Result {
  return refused(network, application.cell, subjectOf(application), facts);
}

/** An observing cell lets it in all the same. */
function turnAway(network: Network, application: Application, proposal: Proposal, facts: RefusalFacts): Result {
  const { cell } = application;
  if (!network.isObserving(cell)) return refuse(network, application, facts);
  store(network, application, proposal);
  // It would never have existed, so it must not be counted again as one that would have been dropped.
  if (proposal.isNewBearer) spare(network, proposal.bearer, 'DROP');
  return done(
    [decide(network, cell, { kind: 'WOULD_REFUSE', subject: subjectOf(application), facts })],
    proposal.bearer,
  );
}

function grant(network: Network, application: Application, proposal: Proposal, room: Room): Result {
  store(network, application, proposal);
  return done(recordAdmission(network, application, proposal.bearer, room, 0), proposal.bearer);
}

/** `asAsked` is the proposal with all the UE's flows left alone, which is what an observing cell keeps. */
function grantAtOwnCost(
  network: Network,
  application: Application,
  asAsked: Proposal,
  sacrifice: Sacrifice,
  averted: Obstacle,
): Result {
  const { cell } = application;
  const proposal = network.isObserving(cell) ? asAsked : sacrifice.proposal;
  const { bearer } = proposal;
  // Storing replaces a whole session, so it must follow the endings but precede an observing cell's marks.
  if (proposal === asAsked) store(network, application, proposal);
  const ended = giveUp(network, cell, sacrifice, { displacedBy: subjectOf(application, bearer), averted });
  if (proposal !== asAsked) store(network, application, proposal);
  return done([...ended, ...recordAdmission(network, application, bearer, sacrifice.room, ended.length)], bearer);
}

export function store(network: Network, { cell, flow }: Application, { session }: Proposal): void {
  if (!flow) return network.addSession(cell, session);
  const ue = network.ueOfSession(session.id);
  network.replaceSession(ue, sessionOf(ue, session.id), session);
}

/** Drops the bearers that have to make room, and records the admission itself if it is notable. */
function recordAdmission(
  network: Network,
  application: Application,
  bearer: Bearer,
  room: Room,
  ownFlows: number,
): Decision[] {
  const { cell } = application;
  const enforcing = !network.isObserving(cell);
  const displaced = enforcing ? room.victims.length : 0;
  const endedOwnFlows = enforcing ? ownFlows : 0;
  const cause = displaced + endedOwnFlows > 0 ? 'PREEMPTED_OTHERS' : whyNotable(application, bearer);
  if (!cause && room.victims.length === 0) return [];

  const subject = subjectOf(application, bearer);
  const decisions = room.victims.length > 0 ? displace(network, cell, room, { ...subject, arp: bearer.arp }) : [];
  if (cause) {
    const joinedFlows = Math.max(0, bearer.flows.length - 1);
    const facts: AdmissionFacts = { cause, displaced, endedOwnFlows, effectiveArp: bearer.arp, joinedFlows };
    decisions.push(decide(network, cell, { kind: 'ADMISSION', subject, facts }));
  }
  return decisions;
}

/** Routine admissions are far too many to keep, and nobody asks why they happened. */
function whyNotable({ flow, current }: Application, bearer: Bearer): AdmissionFacts['cause'] | undefined {
  if (!flow || current) return undefined;
  if (bearer.sharingId !== undefined && bearer.flows.length > 1) return 'SHARED_PRIORITY';
  return isCritical(flow) ? 'CRITICAL' : undefined;
}

function subjectOf({ cell, session, flow, current }: Application, carrier = current?.bearer): Subject {
  return requestSubject(session, flow, cell.rulebook, carrier);
}
