import type { RefusalReason, Result } from '../schemas/result';
import { bearerName, type Bearer, type CellState } from '../state/model';
import type { Network } from '../state/network';
import type { Decision, RefusalFacts, Subject } from './decision';

type Verdict<Each = Decision> = Each extends Decision ? Pick<Each, 'kind' | 'subject' | 'facts'> : never;

export function decide(network: Network, cell: CellState, verdict: Verdict): Decision {
  const { kind, subject, facts } = verdict;
  return { at: network.now, cell: cell.config.id, policy: cell.rulebook.ref, kind, subject, facts } as Decision;
}

export function done(decisions: Decision[] = [], carrier?: Bearer): Result {
  const result: Result = carrier
    ? { outcome: 'ok', bearer: bearerName(carrier), dropped: [], decisions }
    : { outcome: 'ok', dropped: [], decisions };
  for (const { kind, subject, facts } of decisions) {
    const bearer = subject.bearer ?? '';
    if (kind === 'THROTTLE') (result.throttled ??= []).push({ bearer, toKbps: facts.toKbps });
    if (kind !== 'DROP') continue;
    if ('averted' in facts) (result.endedFlows ??= []).push(...subject.flows);
    if (!('averted' in facts) || facts.bearerEnded) result.dropped.push({ bearer, cause: facts.cause });
  }
  return result;
}

/** A service that a subscriber did not get. */
export function refused(network: Network, cell: CellState, subject: Subject, facts: RefusalFacts): Result {
  const decision = decide(network, cell, { kind: 'REFUSAL', subject, facts });
  return { outcome: 'refused', reason: facts.cause, dropped: [], decisions: [decision] };
}

/** A command that names the wrong thing. That is the caller's slip, so nothing is decided about any subscriber. */
export function misaddressed(reason: RefusalReason): Result {
  return { outcome: 'refused', reason, dropped: [], decisions: [] };
}
