import type { AdmissionFacts, RefusalFacts } from '../decisions/decision';
import { admissionDecision, done, misaddressed, refused } from '../decisions/record';
import { isCritical, requestSubject } from '../decisions/subject';
import { findRoom, gbrSum, shortfallOf, type Room } from '../rules/admission';
import { checkBarring } from '../rules/barring';
import { endFlow, locateFlow, proposeChangedFlow, proposeNewFlow, type Proposal } from '../rules/binding';
import { preempt } from '../rules/preemption';
import { checkUeLimits, slotsUsed } from '../rules/ue-limits';
import type { CommandOf } from '../schemas/command';
import { isGbr } from '../schemas/policy';
import type { Result } from '../schemas/result';
import { sessionOf, type Bearer, type Flow, type Session, type Ue } from '../state/model';
import type { Network } from '../state/network';

export function request(network: Network, command: CommandOf<'request'>): Result {
  const ue = network.ueBySession.get(command.session);
  if (!ue) return misaddressed('UNKNOWN_SESSION');
  if (network.ueByFlow.has(command.flow)) return misaddressed('DUPLICATE_ID');

  return admitFlow(network, ue, sessionOf(ue, command.session), undefined, {
    id: command.flow,
    qci: command.qci,
    arp: command.arp,
    dlKbps: command.dlKbps ?? 0,
    ulKbps: command.ulKbps ?? 0,
    sharingId: ue.cell.rulebook.policy.prioritySharing ? command.sharingId : undefined,
    service: command.service,
    since: network.now,
  });
}

export function modify(network: Network, command: CommandOf<'modify'>): Result {
  const ue = network.ueByFlow.get(command.flow);
  if (!ue) return misaddressed('UNKNOWN_FLOW');

  const { session, bearer, flow } = locateFlow(ue, command.flow);
  return admitFlow(network, ue, session, bearer, {
    id: flow.id,
    qci: flow.qci,
    arp: {
      level: command.arp?.level ?? flow.arp.level,
      canPreempt: command.arp?.canPreempt ?? flow.arp.canPreempt,
      vulnerable: command.arp?.vulnerable ?? flow.arp.vulnerable,
    },
    dlKbps: command.dlKbps ?? flow.dlKbps,
    ulKbps: command.ulKbps ?? flow.ulKbps,
    sharingId: flow.sharingId,
    service: flow.service,
    since: flow.since,
  });
}

export function release(network: Network, command: CommandOf<'release'>): Result {
  const ue = network.ueByFlow.get(command.flow);
  if (!ue) return misaddressed('UNKNOWN_FLOW');
  endFlow(network, ue, command.flow);
  return done();
}

/** `from` is the bearer that carries the flow now; a newcomer has none. */
function admitFlow(network: Network, ue: Ue, session: Session, from: Bearer | undefined, flow: Flow): Result {
  const { cell } = ue;
  const refuse = (facts: RefusalFacts): Result =>
    refused(network, cell, requestSubject(session, flow, cell.rulebook, from), facts);

  const row = cell.rulebook.findQci(flow.qci);
  if (!row) return refuse({ cause: 'UNKNOWN_QCI' });
  if (isGbr(row) && flow.dlKbps === 0 && flow.ulKbps === 0) return refuse({ cause: 'INVALID_QOS' });

  const proposal = from
    ? proposeChangedFlow(network, ue, session, from, flow)
    : proposeNewFlow(network, ue, session, flow);
  const verdict = (from ? undefined : checkBarring(cell, proposal.bearer)) ?? judge(ue, session, proposal);
  if ('cause' in verdict) return refuse(verdict);

  network.replaceSession(ue, session, proposal.session);
  const cause = whyNotable(flow, proposal.bearer, verdict, !from);
  if (!cause) return done([], proposal.bearer);

  const subject = requestSubject(session, flow, cell.rulebook, proposal.bearer);
  const admission = admissionDecision(network, cell, subject, {
    cause,
    displaced: verdict.victims.length,
    effectiveArp: proposal.bearer.arp,
    joinedFlows: proposal.bearer.flows.length - 1,
  });
  const drops = preempt(network, cell, verdict, { ...subject, arp: proposal.bearer.arp });
  return done([...drops, admission], proposal.bearer);
}

function judge(ue: Ue, current: Session, { session, bearer, isNewBearer }: Proposal): Room | RefusalFacts {
  const { rulebook } = ue.cell;
  const limit = isNewBearer ? checkUeLimits(slotsUsed(ue.sessions, rulebook), bearer, rulebook) : undefined;
  if (limit) return limit;

  const before = gbrSum(current.bearers);
  const after = gbrSum(session.bearers);
  const rise = { dlKbps: after.dlKbps - before.dlKbps, ulKbps: after.ulKbps - before.ulKbps };
  return findRoom(ue.cell, bearer, shortfallOf(ue.cell, rise), session);
}

/** Routine admissions are far too many to keep, and nobody asks why they happened. */
function whyNotable(flow: Flow, bearer: Bearer, room: Room, isNewcomer: boolean): AdmissionFacts['cause'] | undefined {
  if (room.victims.length > 0) return 'PREEMPTED_OTHERS';
  if (!isNewcomer) return undefined;
  if (bearer.sharingId !== undefined && bearer.flows.length > 1) return 'SHARED_PRIORITY';
  return isCritical(flow) ? 'CRITICAL' : undefined;
}
