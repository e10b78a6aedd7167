import type { RefusalReason, Result } from '../schemas/result';
import { bearerName, type Bearer, type CellState } from '../state/model';
import type { Network } from '../state/network';
import type { AdmissionFacts, Decision, DropFacts, RefusalFacts, Subject } from './decision';
import { bearerSubject } from './subject';

/** `carriedUnder` is the policy that knows the bearer's QCI: in a handover, that of the cell it came from. */
export function dropDecision(
  network: Network,
  cell: CellState,
  bearer: Bearer,
  facts: DropFacts,
  carriedUnder = cell.rulebook,
): Decision {
  const subject = bearerSubject(bearer, carriedUnder);
  return { kind: 'DROP', at: network.now, cell: cell.config.id, policy: cell.rulebook.ref, subject, facts };
}

export function admissionDecision(
  network: Network,
  cell: CellState,
  subject: Subject,
  facts: AdmissionFacts,
): Decision {
  return { kind: 'ADMISSION', at: network.now, cell: cell.config.id, policy: cell.rulebook.ref, subject, facts };
}

export function done(decisions: Decision[] = [], carrier?: Bearer): Result {
  const dropped: Result['dropped'] = [];
  for (const { kind, subject, facts } of decisions) {
    if (kind === 'DROP' && subject.bearer !== null) dropped.push({ bearer: subject.bearer, cause: facts.cause });
  }
  return carrier
    ? { outcome: 'ok', bearer: bearerName(carrier), dropped, decisions }
    : { outcome: 'ok', dropped, decisions };
}

/** A service that a subscriber did not get. */
export function refused(network: Network, cell: CellState, subject: Subject, facts: RefusalFacts): Result {
  const policy = cell.rulebook.ref;
  const decision: Decision = { kind: 'REFUSAL', at: network.now, cell: cell.config.id, policy, subject, facts };
  return { outcome: 'refused', reason: facts.cause, dropped: [], decisions: [decision] };
}

/** A command that names the wrong thing. That is the caller's slip, so nothing is decided about any subscriber. */
export function misaddressed(reason: RefusalReason): Result {
  return { outcome: 'refused', reason, dropped: [], decisions: [] };
}
